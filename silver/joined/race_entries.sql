with constants as (
    select [25, 18, 15, 12, 10, 8, 6, 4, 2, 1] as todays_points
),

-- A driver of the 1950s can have several cars in one race.
results as (
    select
        race_id,
        driver_id,
        bool_or(is_start) as is_start,
        min(nullif(place, 0)) as position,
        min(position_order) as position_order,
        sum(points::decimal(18, 3)) as points,
        max(laps_completed) as laps_completed,
        min(race_time_ms) as race_time_ms,
        min(fastest_lap_ms) as fastest_lap_ms
    from silver.decided_results
    where session_name = 'Race' and has_result
    group by race_id, driver_id
),

-- Whoever qualified or has a slot is an entrant, even if missing from the results: that was not known beforehand.
-- A sprint alone does not say who will be in the Grand Prix.
weekends as (
    select
        race_id,
        driver_id,
        arg_min(columns('^(full_name|driver_(ref|name|code))$'), (session_name, drive_number)),
        arg_min(columns('^constructor_.*$'), (session_name <> 'Race', session_name, nullif(slot, 0), constructor_id)),
        min(nullif(slot, 0)) filter (session_name = 'Race') as grid_position,
        bool_or(is_pit_lane_start) filter (session_name = 'Race') as is_pit_lane_start,
        min(nullif(place, 0)) filter (session_name = 'Qualifying') as qualifying_position,
        min(columns('^q\d_ms$')),
        min(position_order) filter (session_name = 'Sprint') as sprint_position,
        max(points) filter (session_name = 'Sprint') as sprint_points,
        bool_or(source = 'openf1') as is_provisional
    from silver.decided_results
    group by race_id, driver_id
    window race as (partition by race_id)
    qualify bool_or(session_name <> 'Sprint')
        or bool_or(bool_or(session_name <> 'Sprint')) over race and not bool_or(bool_or(session_name = 'Race' and has_result)) over race
),

named as (
    select
        weekends.*,
        results.* exclude (race_id, driver_id),
        calendar.* exclude (race_id, is_provisional),
        missing_since is not null as is_partial,
        birth_date
    from weekends
    join silver.race_calendar as calendar using (race_id)
    left join results using (race_id, driver_id)
    left join recorded_drivers() using (driver_id)
),

teamed as materialized (
    select
        named.*,
        coalesce(lineage, 'constructor_' || named.constructor_id, 'driver_' || driver_id) as lineage
    from named
    left join silver.constructor_lineage as heirs
        on heirs.constructor_id = named.constructor_id and named.season >= heirs.first_season
    where race_date is not null
),

-- Few columns, because each window sorts them.
placing_times as (
    select
        race_id, driver_id, qualifying_position,
        last_phase(q2_ms, q3_ms) as phase,
        if(season >= first_season_of_knockout(), placing_time(race_id, qualifying_position, q1_ms, q2_ms, q3_ms), null) as placing_ms
    from teamed
),

marks as (
    select race_id, driver_id, is_doubtful_place(race_id, phase, qualifying_position, placing_ms, driver_id) as has_doubtful_qualifying
    from placing_times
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
    has_doubtful_qualifying,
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
left join marks using (race_id, driver_id)
left join teammate_gaps using (race_id, driver_id)
