-- F1DB's races, sprints and qualifying sessions in the form of silver.source_results.
create macro results_by_f1db() as table
    with entries as materialized (
        select
            entries.* exclude (race_id),
            races.race_id,
            race_ref,
            race_name,
            -- A relief driver follows the one who started the car.
            count(*) filter (not is_shared_car) over (partition by races.race_id, session_name order by position_order) as car
        from silver.f1db_entries as entries
        join silver.listed_races as races on races.season = entries.season and f1db_round = entries.round
    ),

    -- As in the history, a relief driver is listed with the car's place in the list, laps and slot.
    classified as (
        select
            columns('^(season|race_(id|ref|name|time_ms)|session_name|driver_(id|number)|constructor_id|engine_.*|fastest_lap_(ms|rank))$'),
            coalesce(position, 0) as place,
            coalesce(
                position::varchar,
                map {'DNF': 'R', 'DSQ': 'D', 'EX': 'E', 'DNS': 'W', 'DNP': 'W', 'DNQ': 'F', 'DNPQ': 'F'}[position_text],
                'N'
            ) as position_text,
            car as position_order,
            is_start,
            is_shared_car as is_relief,
            position_text = 'DNF' or position is not null and min(retirement_reason) over one_car is not null as is_dnf,
            case
                when position_text in ('DSQ', 'EX') then 'Disqualified'
                when position_text in ('DNQ', 'DNPQ') then 'Did not qualify'
                when min(retirement_reason) over one_car is not null then min(retirement_reason) over one_car
                when not is_start then 'Did not start'
                when position_text = 'DNF' then 'Retired'
                when position is null then 'Not classified'
                when max(laps_completed) over one_car < max(laps_completed) over session then 'Lapped'
                else 'Finished'
            end as status,
            points,
            coalesce(max(laps_completed) over one_car, if(is_start, null, 0)) as laps_completed,
            if(count(grid_position) over session > 0, coalesce(min(grid_position) over one_car, 0), null) as slot,
            coalesce(time_penalty_ms, 0) as time_penalty_ms,
            is_pit_lane_start,
            if(session_name = 'Race', is_fastest_lap, null) as is_fastest_lap,
            is_grand_slam
        from entries
        window session as (partition by race_id, session_name), one_car as (partition by race_id, session_name, car)
    ),

    qualified as (
        select
            columns('^(season|race_(id|ref|name)|driver_(id|number)|constructor_id|q[23]_ms)$'),
            'Qualifying' as session_name,
            coalesce(qualifying_position, 0) as place,
            if(summed.is_ruled, null, q1_ms) as q1_ms
        from entries
        left join rulings_on('summed_qualifying') as summed using (season, round)
        where session_name = 'Race'
        qualify count(qualifying_position) over (partition by race_id) > 0
            and row_number() over (partition by race_id, driver_id order by qualifying_position, position_order) = 1
    )

    select *, true as has_result
    from (from classified union all by name from qualified);
