with sessions as (
    select session_map.*
    from silver.session_map
    anti join silver.results using (race_id)
    where session_name in ('Qualifying', 'Sprint', 'Race')
),

classifications as (
    select
        meeting_key,
        session_name,
        result.* exclude (season, meeting_key),
        row_number() over (
            partition by session_key order by position nulls last, is_dsq, is_dns, laps_completed desc, driver_number
        ) as position_order
    from silver.cleaned_session_result as result
    join sessions using (session_key, meeting_key)
),

qualifying as (
    select
        meeting_key,
        driver_number,
        position as qualifying_position,
        round(q1_s * 1000) as q1_ms,
        round(q2_s * 1000) as q2_ms,
        round(q3_s * 1000) as q3_ms
    from classifications
    where session_name = 'Qualifying'
),

grid as (
    select meeting_key, driver_number, if(grid_position > 0, grid_position, null) as grid_position
    from silver.cleaned_starting_grid
    join sessions using (session_key, meeting_key)
    where session_name = 'Qualifying'
),

sprint as (
    select meeting_key, driver_number, position_order as sprint_position, points as sprint_points
    from classifications
    where session_name = 'Sprint'
),

race as (
    select
        meeting_key,
        driver_number,
        position,
        position_order,
        points,
        laps_completed,
        round(duration_s * 1000) as race_time_ms,
        not is_dns as is_start
    from classifications
    where session_name = 'Race'
),

cars as (
    select *
    from qualifying
    full join grid using (meeting_key, driver_number)
    full join race using (meeting_key, driver_number)
    left join sprint using (meeting_key, driver_number)
),

weekends as (
    select distinct meeting_key, race_id, season, round, race_date, meeting_name as race_name
    from sessions
),

-- Stand-in ids are negative, and made from names so that they hold from one race to the next.
identified as (
    select
        coalesce(weekends.race_id, -meeting_key) as race_id,
        weekends.* exclude (meeting_key, race_id),
        coalesce(
            driver_id,
            -1 - (md5_number_lower(coalesce(name_acronym, full_name, driver_number::varchar)) % 1000000000)::integer
        ) as driver_id,
        full_name,
        coalesce(constructor_id, -1 - (md5_number_lower(team_name) % 1000000000)::integer) as constructor_id,
        team_name as constructor_name,
        cars.*
    from cars
    join weekends using (meeting_key)
    left join silver.driver_map using (meeting_key, driver_number)
    left join silver.team_map using (meeting_key, team_name)
)

select *
from identified
qualify row_number() over (
    partition by race_id, driver_id
    order by qualifying_position, grid_position, driver_number, position_order, sprint_position
) = 1
