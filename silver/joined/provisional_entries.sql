with cars as (
    select
        race_id,
        driver_id,
        min(columns('^(full_name|driver_(ref|name|code|number))$')),
        arg_min(columns('^constructor_.*$'), list_position(['Race', 'Qualifying', 'Sprint'], session_name)),
        min(nullif(place, 0)) filter (session_name = 'Qualifying') as qualifying_position,
        min(columns('^q\d_ms$')),
        min(position_order) filter (session_name = 'Sprint') as sprint_position,
        min(points) filter (session_name = 'Sprint') as sprint_points,
        min(nullif(slot, 0)) filter (session_name = 'Race') as grid_position,
        min(nullif(place, 0)) filter (session_name = 'Race') as position,
        min(columns('^(is_start|position_.*|points|laps_completed|race_time_ms|status)$')) filter (session_name = 'Race')
    from silver.decided_results
    where source = 'openf1'
    group by race_id, driver_id
),

weekends as (
    select distinct coalesce(race_id, -meeting_key) as race_id, meeting_key, season, round, race_date, meeting_name as race_name
    from silver.session_map
)

from cars
join weekends using (race_id)
