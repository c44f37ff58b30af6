with constants as (
    select [25, 18, 15, 12, 10, 8, 6, 4, 2, 1] as todays_points
),

-- A driver of the 1950s can have several cars in one race. The entry is chosen without looking at the outcome.
entered as (
    select
        race_id,
        driver_id,
        first(constructor_id order by grid_position, constructor_id) as constructor_id,
        min(grid_position) as grid_position,
        bool_or(is_start) as is_start,
        min(position) as position,
        min(position_order) as position_order,
        sum(points::decimal(18, 3)) as points,
        max(laps_completed) as laps_completed,
        min(race_time_ms) as race_time_ms,
        min(fastest_lap_ms) as fastest_lap_ms
    from silver.classifications
    where session_name = 'Race'
    group by race_id, driver_id
),

qualified as (
    select race_id, driver_id, constructor_id, qualifying_position, q1_ms, q2_ms, q3_ms
    from silver.qualifying
    qualify row_number() over (partition by race_id, driver_id order by qualifying_position, qualify_id) = 1
),

-- A sprint alone does not say who will be in the Grand Prix.
provisional as (
    select columns('^(race_id|driver_.*|full_name|constructor_.*|grid_position|qualifying_position|q\d_ms)$'), true as is_provisional
    from silver.provisional_entries
    qualify count(coalesce(qualifying_position, grid_position, position_order)) over (partition by race_id) > 0
),

sprinted as (
    select race_id, driver_id, min(position_order) as sprint_position, max(points) as sprint_points
    from silver.classifications
    where session_name = 'Sprint'
    group by all
),

-- Whoever qualified is an entrant, even if missing from the results: that was not known beforehand.
listings as (
    select *, 1 as preference from entered
    union all by name
    select *, 2 as preference from qualified
    union all by name
    select *, 3 as preference from provisional
),

-- arg_min skips nulls, so OpenF1 fills only what the history lacks.
merged as (
    select race_id, driver_id, arg_min(columns(* exclude (race_id, driver_id, preference)), preference)
    from listings
    semi join silver.race_calendar using (race_id)
    group by race_id, driver_id
),

named as (
    select
        merged.* replace (
            coalesce(drivers.full_name, merged.full_name) as full_name,
            coalesce(drivers.driver_ref, merged.driver_ref) as driver_ref,
            coalesce(drivers.full_name, merged.driver_name) as driver_name,
            coalesce(drivers.name_acronym, merged.driver_code) as driver_code,
            coalesce(constructors.constructor_name, merged.constructor_name) as constructor_name,
            coalesce(constructors.constructor_ref, merged.constructor_ref) as constructor_ref,
            coalesce(merged.is_provisional, false) as is_provisional
        ),
        calendar.* exclude (race_id, is_provisional),
        missing_since is not null as is_partial,
        sprint_position,
        sprint_points,
        birth_date
    from merged
    join silver.race_calendar as calendar using (race_id)
    left join sprinted using (race_id, driver_id)
    left join silver.drivers using (driver_id)
    left join silver.constructors using (constructor_id)
),

teamed as (
    select
        named.* replace (
            if(qualifying_position > 0, qualifying_position, null) as qualifying_position,
            if(q1_ms > 0, q1_ms, null) as q1_ms,
            if(q2_ms > 0, q2_ms, null) as q2_ms,
            if(q3_ms > 0, q3_ms, null) as q3_ms
        ),
        coalesce(lineage, 'constructor_' || named.constructor_id, 'driver_' || driver_id) as lineage
    from named
    left join silver.constructor_lineage as heirs
        on heirs.constructor_id = named.constructor_id and named.season >= heirs.first_season
    where race_date is not null
),

-- Laps are compared within one phase of qualifying, because the track changes between phases.
teammate_gaps as (
    select
        race_id,
        own.driver_id,
        max(coalesce(own.q3_ms / mate.q3_ms, own.q2_ms / mate.q2_ms, own.q1_ms / mate.q1_ms)) as teammate_ratio
    from teamed as own
    join teamed as mate using (race_id, lineage)
    where own.driver_id <> mate.driver_id
    group by all
),

bests as (
    select
        race_id,
        min(columns('^(q\d_ms)$')) as 'best_\1',
        min(fastest_lap_ms) filter (fastest_lap_ms > 0) as best_lap_ms,
        min(race_time_ms) filter (position = 1 and race_time_ms > 0) as winner_time_ms,
        max(laps_completed) filter (position = 1 and laps_completed > 0) as winner_laps
    from teamed
    group by race_id
)

select
    teamed.*,
    qualifying_position is not null and count(*) over (partition by race_id, qualifying_position) > 1
        as has_doubtful_qualifying,
    round(100 * (coalesce(q3_ms / best_q3_ms, q2_ms / best_q2_ms, q1_ms / best_q1_ms) - 1), 4) as qualifying_gap_pct,
    round(100 * (teammate_ratio - 1), 4) as teammate_gap_pct,
    if(has_result, coalesce(todays_points[position], 0) / todays_points[1], null) as finish_score,
    round(100 * (case
        when position is null then null
        when laps_completed = winner_laps then race_time_ms / winner_time_ms
        -- A lapped car is on average half a lap further behind than its count of laps says.
        when laps_completed between 1 and winner_laps then (winner_laps + 0.5) / laps_completed
    end - 1), 4) as race_gap_pct,
    round(100 * (fastest_lap_ms / best_lap_ms - 1), 4) as fastest_lap_gap_pct,
    if(has_result, coalesce(position <= 3, false), null) as top_3
from teamed
cross join constants
join bests using (race_id)
left join teammate_gaps using (race_id, driver_id)
