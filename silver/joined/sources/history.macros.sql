-- The history's races, sprints and qualifying sessions in the form of silver.source_results.
create macro results_by_history() as table
    with results as (
        select 'Race' as session_name, * from silver.results
        union all by name
        select 'Sprint' as session_name, * from silver.sprint_results
    ),

    classified as (
        select
            columns('^(race_id|session_name|result_id|driver_.*|constructor_id|position_.*|is_start|points|race_time_ms)$'),
            coalesce(position, if(position_text is not null, 0, null)) as place,
            status,
            if(position is null, position_text = 'R', not regexp_matches(status, '^(finished|lapped|\+\d+ laps?)$', 'i'))
                as is_dnf,
            -- The source now and then strikes out a disqualified car's laps.
            if(position_text = 'D' and laps_completed = 0, null, laps_completed) as laps_completed,
            if(count(grid_position) over session > 0, coalesce(grid_position, if(grid <= 0, 0, null)), null) as slot,
            fastest_lap_ms,
            fastest_lap_rank,
            if(
                session_name = 'Race' and (min(fastest_lap_rank) over session = 1 or unraced.is_ruled),
                fastest_lap_rank is not distinct from 1,
                null
            ) as is_fastest_lap
        from results
        join silver.listed_races using (race_id)
        left join rulings_on('no_fastest_lap') as unraced using (season, round)
        left join silver.status using (status_id)
        window session as (partition by race_id, session_name)
    ),

    qualified as (
        select
            race_id, 'Qualifying' as session_name, driver_id, driver_number, constructor_id,
            if(qualifying_position > 0, qualifying_position, null) as place,
            if(columns('^q\d_ms$') > 0, columns('^q\d_ms$'), null) as '\0'
        from silver.qualifying
        qualify row_number() over (partition by race_id, driver_id order by qualifying_position, qualify_id) = 1
    )

    select results.*, season, race_ref, race_name, true as has_result
    from (from classified union all by name from qualified) as results
    join silver.listed_races using (race_id);
