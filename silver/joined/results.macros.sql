-- A session's classification and grid according to each source.

-- Races cut short pay less, which the winner's points reveal.
create macro points_scale(session_name, winner_points) as case
    when session_name = 'Sprint' then [8, 7, 6, 5, 4, 3, 2, 1]
    when winner_points = 6 then [6, 4, 3, 2, 1]
    when winner_points = 13 then [13, 10, 8, 6, 5, 4, 3, 2, 1]
    when winner_points in (19, 20) then [19, 14, 12, 10, 8, 6, 4, 3, 2, 1]
    else [25, 18, 15, 12, 10, 8, 6, 4, 2, 1]
end;

-- OpenF1's results, with what breaks the sport's rules marked.
create macro openf1_results() as table
    with constants as (
        select 2024 as last_season_of_fastest_lap_point, 600 as shortest_race_s, 0.01 as time_tolerance_s
    ),

    results as (
        select
            results.*,
            coalesce(session_name in ('Race', 'Sprint'), false) as is_race,
            session_name,
            position is not null and count(*) over (partition by session_key, position) > 1 as shares_place,
            max(position) over session > count(position) over session as skips_place,
            min(duration_s) filter (position = 1) over session as winner_s,
            min(driver_number) filter (position = 1) over session as winner_number,
            nullif(max(points) over session, max(points) filter (position > 1) over session) as winner_points
        from silver.cleaned_session_result as results
        left join silver.cleaned_sessions using (session_key)
        window session as (partition by session_key)
    )

    select
        results.*,
        coalesce(points_scale(session_name, winner_points)[position], 0) as due_points,
        is_race and not coalesce(
            points = due_points
            or (points is null and due_points = 0)
            or (
                points = due_points + 1 and due_points > 0
                and session_name = 'Race' and season <= last_season_of_fastest_lap_point
            ),
            false
        ) as has_wrong_points,
        -- The source now and then swaps the cells, which leaves a race time shorter than any lap.
        is_race and coalesce(
            winner_s < shortest_race_s or abs(duration_s - gap_to_leader_s - winner_s) > time_tolerance_s, false
        ) as has_wrong_time
    from results
    cross join constants;

-- OpenF1 files a grid under the qualifying session that set it.
create macro openf1_grids() as table
    select
        grid.meeting_key,
        if(sessions.session_name like 'Sprint%', 'Sprint', 'Race') as session_name,
        driver_number,
        arg_max(grid_position, session_key) as grid_position
    from silver.cleaned_starting_grid as grid
    join silver.cleaned_sessions as sessions using (session_key)
    where grid_position > 0
    group by all;

-- The history's races, sprints and qualifying sessions, under OpenF1's keys.
create macro history_results() as table
    with races as (
        select 'Race' as session_name, * from silver.results
        union all by name
        select 'Sprint' as session_name, * from silver.sprint_results
        union all by name
        select 'Qualifying' as session_name, *, qualifying_position as position from silver.qualifying
    )

    select
        session_key,
        cars.driver_number,
        position,
        -- A place or a slot that is unreadable, or given to two cars, is left to OpenF1.
        if(position is null, position_text is null, count(*) over (partition by session_key, position) > 1) as lacks_place,
        grid_position is not null and count(*) over (partition by session_key, grid_position) > 1 as shares_slot,
        points,
        laps_completed,
        position_text in ('D', 'E') as is_dsq,
        if(position_text is not null, not is_start and not is_dsq, null) as is_dns,
        case
            when position is null then position_text = 'R'
            else not regexp_matches(status, '^(finished|lapped|\+\d+ laps?)$', 'i')
        end as is_dnf,
        grid_position,
        count(grid_position) over session > 0 as has_grid,
        if(has_grid, grid = 0 and is_start, null) as is_pit_lane_start,
        if(count(fastest_lap_rank) over session > 0, coalesce(fastest_lap_rank = 1, false), null) as is_fastest_lap,
        min(cars.driver_number) filter (position = 1) over session as winner_number,
        if(position is not null, max(laps_completed) filter (position = 1) over session - laps_completed, null) as laps_behind,
        if(laps_behind = 0, race_time_ms / 1000, null) as duration_s,
        if(laps_behind = 0, (race_time_ms - min(race_time_ms) filter (position = 1) over session) / 1000, null)
            as gap_to_leader_s,
        q1_ms / 1000 as q1_s,
        q2_ms / 1000 as q2_s,
        q3_ms / 1000 as q3_s
    from races
    join silver.session_map using (race_id, session_name)
    join silver.driver_map as cars using (meeting_key, driver_id)
    left join silver.status using (status_id)
    window session as (partition by session_key)
    -- Of two cars that came to be one driver, the one with the history's number has the result.
    qualify row_number() over (
        partition by session_key, driver_id
        order by cars.driver_number is distinct from races.driver_number, cars.driver_number, position, result_id, qualify_id
    ) = 1;
