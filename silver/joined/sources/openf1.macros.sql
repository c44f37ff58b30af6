-- OpenF1's races, sprints and qualifying sessions in the form of silver.source_results.
create macro results_by_openf1() as table
    with sessions as materialized (
        from sessions_to_decide()
    ),

    slots as (
        select session_key, driver_number, grid_position, cars_in_slot
        from openf1_grids()
        join sessions using (meeting_key, session_name)
    ),

    -- A grid is known before its race has a result.
    cars as (
        select
            sessions.*,
            results.* exclude (season, meeting_key, session_key, session_name, driver_number),
            driver_number,
            results.session_key is not null as has_result,
            if(count(grid_position) over session > 0, coalesce(grid_position, 0), null) as slot,
            cars_in_slot,
            max(laps_completed) over session as race_laps,
            row_number() over (
                session order by not has_result, position nulls last, is_dsq, is_dns, laps_completed desc, driver_number
            ) as list_order
        from openf1_results() as results
        full join slots using (session_key, driver_number)
        join sessions using (session_key)
        window session as (partition by session_key)
    )

    select
        cars.season,
        cars.race_id,
        race_ref,
        meeting_name as race_name,
        session_name,
        coalesce(driver_id, stand_in_id(driver_ref)) as driver_id,
        driver_number,
        driver_ref,
        driver_name,
        driver_code,
        full_name,
        coalesce(constructor_id, stand_in_id(constructor_ref)) as constructor_id,
        constructor_ref,
        team_name as constructor_name,
        has_result,
        if(has_result, coalesce(position, 0), null) as place,
        case
            when is_race then coalesce(position::varchar, case when is_dsq then 'D' when is_dns then 'W' when is_dnf then 'R' else 'N' end)
        end as position_text,
        if(is_race, list_order, null) as position_order,
        if(is_race, not is_dns, null) as is_start,
        if(is_race, is_dnf, null) as is_dnf,
        case
            when is_race is not true then null
            when is_dsq then 'Disqualified'
            when is_dns then 'Did not start'
            when is_dnf then 'Retired'
            when laps_completed < race_laps then 'Lapped'
            when position is not null then 'Finished'
        end as status,
        if(is_race and not has_wrong_points, coalesce(points, 0), points) as points,
        if(is_race, laps_completed, null) as laps_completed,
        if(is_race, round(duration_s * 1000), null) as race_time_ms,
        slot,
        round(columns('^(q\d)_s$') * 1000) as '\1_ms',
        coalesce(has_wrong_points or is_race and shares_place, false) as has_wrong_points,
        coalesce(has_wrong_time, false) as has_wrong_time,
        coalesce(cars_in_slot > 1, false) as has_wrong_slot
    from cars
    join silver.driver_map using (meeting_key, driver_number)
    left join silver.team_map using (meeting_key, team_name)
    -- Of two cars that came to be one driver, the better placed is taken.
    qualify row_number() over (partition by cars.race_id, session_name, driver_ref order by list_order) = 1;
