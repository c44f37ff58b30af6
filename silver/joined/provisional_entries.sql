with weekends as (
    select distinct meeting_key, race_id, season, round, race_date, meeting_name as race_name
    from silver.session_map
),

-- The history can have a Grand Prix and lack its sprint, or the reverse.
sessions as (
    select session_key, session_name
    from silver.session_map
    where session_name = 'Sprint'
        or session_name in ('Qualifying', 'Race') and not exists (from silver.results where race_id = session_map.race_id)
),

entries as materialized (
    select
        *,
        row_number() over (
            partition by session_key order by position nulls last, is_dsq, is_dns, laps_completed desc, driver_number
        ) as position_order,
        max(laps_completed) over (partition by session_key) as race_laps
    from silver.session_entries
    semi join sessions using (session_key)
    where is_provisional and has_result
),

-- OpenF1 files a grid under the qualifying that set it, and has it before the race has any entries.
listings as (
    select meeting_key, driver_number, position as qualifying_position, round(columns('^(q\d)_s$') * 1000) as '\1_ms'
    from entries
    where session_name = 'Qualifying'
    union all by name
    select meeting_key, driver_number, grid_position as listed_slot
    from silver.cleaned_starting_grid
    join sessions using (session_key)
    where session_name = 'Qualifying' and grid_position > 0
    union all by name
    select meeting_key, driver_number, position_order as sprint_position, points as sprint_points
    from entries
    where session_name = 'Sprint'
    union all by name
    select
        meeting_key,
        driver_number,
        grid_position as started_slot,
        position,
        position_order,
        points,
        laps_completed,
        round(duration_s * 1000) as race_time_ms,
        not is_dns as is_start,
        coalesce(position::varchar, case when is_dsq then 'D' when is_dns then 'W' when is_dnf then 'R' else 'N' end)
            as position_text,
        case
            when is_dsq then 'Disqualified'
            when is_dns then 'Did not start'
            when is_dnf then 'Retired'
            when laps_completed < race_laps then 'Lapped'
            when position is not null then 'Finished'
        end as status
    from entries
    where session_name = 'Race'
),

cars as (
    select meeting_key, driver_number, min(columns(* exclude (meeting_key, driver_number)))
    from listings
    group by meeting_key, driver_number
),

identified as (
    select
        coalesce(weekends.race_id, -meeting_key) as race_id,
        weekends.* exclude (meeting_key, race_id),
        coalesce(driver_id, stand_in_id(driver_ref)) as driver_id,
        full_name,
        driver_ref,
        driver_name,
        driver_code,
        coalesce(constructor_id, stand_in_id(constructor_ref)) as constructor_id,
        constructor_ref,
        team_name as constructor_name,
        if(position_order is null, listed_slot, started_slot) as grid_position,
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
    order by position_order, sprint_position, qualifying_position, grid_position, driver_number
) = 1
