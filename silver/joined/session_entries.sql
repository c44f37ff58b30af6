with cars as (
    select season, meeting_key, session_key, driver_number from silver.cleaned_drivers
    union
    select season, meeting_key, session_key, driver_number from silver.cleaned_session_result
    union
    select season, meeting_key, session_key, driver_number from silver.cleaned_laps
),

entered as (
    select session_key, driver_number, min(season) as season, min(meeting_key) as meeting_key
    from cars
    group by all
),

-- OpenF1 files a grid under the qualifying session that set it.
grids as (
    select
        grid.meeting_key,
        if(sessions.session_name like 'Sprint%', 'Sprint', 'Race') as session_name,
        grid.driver_number,
        arg_max(grid.grid_position, grid.session_key) as grid_position
    from silver.cleaned_starting_grid as grid
    inner join silver.cleaned_sessions as sessions using (session_key)
    where grid.grid_position > 0
    group by all
)

select
    entered.*,
    sessions.meeting_name,
    sessions.session_name,
    sessions.session_kind,
    sessions.circuit_short_name,
    sessions.date_start as session_start,
    drivers.* exclude (season, meeting_key, session_key, driver_number),
    grids.grid_position,
    results.driver_number is not null as has_result,
    results.* exclude (season, meeting_key, session_key, driver_number)
from entered
left join silver.cleaned_sessions as sessions using (session_key)
left join silver.cleaned_drivers as drivers using (session_key, driver_number)
left join silver.cleaned_session_result as results using (session_key, driver_number)
left join grids
    on entered.meeting_key = grids.meeting_key
    and sessions.session_name = grids.session_name
    and entered.driver_number = grids.driver_number
