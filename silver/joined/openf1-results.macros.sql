-- OpenF1's own results and grids, by session and car number.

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
    with grids as (
        select
            grid.meeting_key,
            if(sessions.session_name like 'Sprint%', 'Sprint', 'Race') as session_name,
            driver_number,
            arg_max(grid_position, session_key) as grid_position
        from silver.cleaned_starting_grid as grid
        join silver.cleaned_sessions as sessions using (session_key)
        where grid_position > 0
        group by all
    )

    select *, count(*) over (partition by meeting_key, session_name, grid_position) as cars_in_slot
    from grids;
