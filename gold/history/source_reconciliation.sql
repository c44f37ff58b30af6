with history as (
    select 'Race' as session_name, race_id, driver_id, grid_position, position, points, laps_completed, race_time_ms, fastest_lap_ms
    from silver.results
    union all
    select 'Sprint', race_id, driver_id, grid_position, position, points, laps_completed, race_time_ms, fastest_lap_ms
    from silver.sprint_results
    union all by name
    select 'Qualifying' as session_name, race_id, driver_id, qualifying_position as position
    from silver.qualifying
),

history_rows as materialized (
    select session_key, history.*
    from history
    join silver.session_map using (race_id, session_name)
    qualify row_number() over (partition by session_key, driver_id order by position, history) = 1
),

-- OpenF1 files a grid under the qualifying session that set it.
grids as (
    select meeting_key, started.session_key, driver_number, arg_max(grid_position, grid.session_key) as grid_position
    from silver.cleaned_starting_grid as grid
    join (select session_key, session_name as filed_under from silver.session_map) using (session_key)
    join silver.session_map as started using (meeting_key)
    where started.session_name = if(filed_under like 'Sprint%', 'Sprint', 'Race') and grid_position > 0
    group by all
),

-- A car that maps to nobody keeps its number, so that it shows as missing from the history.
openf1_rows as (
    select
        session_key,
        driver_number,
        driver_id,
        result.season is not null as is_listed,
        grids.grid_position,
        result.position,
        result.points,
        result.laps_completed,
        result.duration_s,
        laps.fastest_lap_s
    from silver.cleaned_session_result as result
    full join gold.driver_performance_metrics as laps using (meeting_key, session_key, driver_number)
    full join grids using (meeting_key, session_key, driver_number)
    left join silver.driver_map using (meeting_key, driver_number)
    where session_key in (select session_key from history_rows)
),

pairs as (
    select
        session_key,
        driver_id,
        driver_number,
        bool_or(is_listed) over session and (is_listed or h.race_id is not null or o.fastest_lap_s is not null)
            as has_classification,
        count(o.grid_position) over session > 0 and count(h.grid_position) over session > 0 as has_grids,
        unnest([
            {measure: 'position', openf1_value: o.position::double, history_value: h.position::double},
            {measure: 'grid_position', openf1_value: o.grid_position, history_value: h.grid_position},
            {measure: 'points', openf1_value: o.points, history_value: h.points},
            {measure: 'laps_completed', openf1_value: o.laps_completed, history_value: h.laps_completed},
            {measure: 'race_time_s', openf1_value: o.duration_s, history_value: h.race_time_ms / 1000},
            {measure: 'fastest_lap_s', openf1_value: o.fastest_lap_s, history_value: h.fastest_lap_ms / 1000}
        ], recursive := true)
    from openf1_rows as o
    full join history_rows as h using (session_key, driver_id)
    window session as (partition by session_key)
),

-- No place is a statement (not classified), as is no slot (the pit lane). No time or count only means that a source does not say.
comparable as (
    select *, round(openf1_value - history_value, 3) + 0 as difference
    from pairs
    where case measure
        when 'position' then has_classification
        when 'grid_position' then has_grids
        else openf1_value is not null and history_value is not null
    end
)

select
    sessions.*,
    comparable.* exclude (session_key),
    coalesce(drivers.full_name, cars.full_name) as full_name,
    coalesce(drivers.driver_ref, cars.driver_ref) as driver_ref,
    coalesce(drivers.full_name, cars.driver_name) as driver_name,
    coalesce(drivers.name_acronym, cars.driver_code) as driver_code,
    coalesce(difference = 0, openf1_value is null and history_value is null) as sources_agree
from comparable
join silver.session_map as sessions using (session_key)
left join silver.drivers on drivers.driver_id = comparable.driver_id
left join silver.driver_map as cars on cars.meeting_key = sessions.meeting_key and cars.driver_number = comparable.driver_number
