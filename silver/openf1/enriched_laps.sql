with laps as not materialized (
    select
        timeline.* exclude (is_pit_out_lap),
        laps.date_start, sector_1_s, sector_2_s, sector_3_s, i1_speed_kph, i2_speed_kph, st_speed_kph,
        coalesce(timeline.is_pit_out_lap, false) as is_marked_pit_out,
        round(sector_1_s + sector_2_s + sector_3_s, 3) as sector_sum_s,
        coalesce(session_kind = 'race', false) as is_race
    from silver.lap_timeline as timeline
    left join silver.cleaned_laps as laps
        on timeline.session_key = laps.session_key
        and timeline.driver_number = laps.driver_number
        and timeline.source_lap_number = laps.lap_number
),

spans as materialized (
    select
        session_key, driver_number, lap_number, started_at,
        epoch(started_at) as start_s,
        coalesce(epoch(ended_at), start_s + coalesce(lap_duration_s, typical_lap_s())) as end_s
    from silver.lap_timeline
),

periods as (
    select
        session_key, status, first_lap, last_lap,
        epoch(started_at) as from_s,
        coalesce(epoch(ended_at), 'infinity') as until_s
    from silver.track_status
),

-- A lap with no timestamps, and a period known only from lap times, are matched by lap number.
-- That number is the leader's, so it is a lap out for a lapped car.
events as (
    select session_key, driver_number, lap_number, status as event
    from spans
    inner join periods using (session_key)
    where if(
        start_s is null or status = 'slow_field',
        lap_number between first_lap and last_lap,
        -- A period that ends as the leader crosses the line does not reach into the new lap.
        from_s < end_s and start_s + line_slack_s() < until_s
    )
    union all by name
    select session_key, driver_number, unnest([lap_number, lap_number + 1]) as lap_number, unnest(['pit_in', 'pit_out']) as event
    from silver.pit_visits
    union all by name
    select
        session_key, driver_number, lap_number,
        if(is_reinstated, 'reinstated', 'deleted') as event,
        if(is_reinstated, null, deleted_reason) as deleted_reason
    from silver.deleted_laps
),

lap_events as (
    select
        session_key, driver_number, lap_number,
        bool_or(event = 'safety_car') as has_safety_car,
        bool_or(event = 'virtual_safety_car') as has_virtual_safety_car,
        bool_or(event = 'red_flag') as has_red_flag,
        bool_or(event = 'slow_field') as has_slow_field,
        bool_or(event = 'yellow') as has_yellow,
        bool_or(event = 'pit_in') as has_pit_in,
        bool_or(event = 'pit_out') as has_pit_out,
        bool_or(event = 'deleted') as has_deletion,
        bool_or(event = 'reinstated') as has_reinstatement,
        min(deleted_reason) as deleted_reason
    from events
    group by all
),

tyres as (
    select
        session_key, driver_number, stint_number, compound, is_tyre_data_doubtful,
        unnest(range(first_lap, least(last_lap, most_laps()) + 1)) as lap_number,
        tyre_age_at_start_laps - first_lap as age_offset
    from silver.tyre_stints
),

-- Nearly every race lap is close to the fastest possible, so one far below the first few was not driven.
floors as (
    select session_key, impossible_share() * min(lap_duration_s, benchmark_rank())[benchmark_rank()] as floor_s
    from silver.lap_timeline
    where session_kind = 'race' and lap_duration_s >= getvariable('min_lap_s')
    group by all
),

weather as (
    select spans.session_key, driver_number, lap_number, air_temperature_c, track_temperature_c, is_raining
    from spans
    asof inner join silver.cleaned_weather as readings
        on spans.session_key = readings.session_key and coalesce(started_at, '-infinity') >= readings.date
),

flagged as materialized (
    select
        laps.*,
        stint_number, compound, deleted_reason, air_temperature_c, track_temperature_c, is_raining,
        age_offset + laps.lap_number as tyre_age_laps,
        is_tyre_data_doubtful is true as is_tyre_data_doubtful,
        coalesce(lap_duration_s >= getvariable('min_lap_s'), false)
            and not (is_marked_pit_out or is_phantom_lap or is_mistimed_lap) as is_valid_lap,
        is_marked_pit_out or has_pit_out is true as is_pit_out_lap,
        has_pit_in is true as is_pit_in_lap,
        is_race and laps.lap_number = 1 as is_first_lap,
        has_safety_car is true as is_safety_car,
        has_virtual_safety_car is true as is_virtual_safety_car,
        has_red_flag is true as is_red_flag,
        has_slow_field is true as is_slow_field,
        has_yellow is true as is_yellow_flag,
        has_deletion is true as is_deleted,
        has_reinstatement is true and has_deletion is false as is_reinstated,
        coalesce(abs(sector_sum_s - lap_duration_s) > sector_slack_s(), false) as has_sector_mismatch,
        coalesce(lap_duration_s < greatest(getvariable('min_lap_s'), floor_s), false) as is_impossible_lap,
        is_safety_car or is_red_flag or is_slow_field as is_bunched,
        is_bunched or is_virtual_safety_car as is_neutralised,
        -- A yellow flag is no hindrance, as in FastF1: most last seconds and miss most cars.
        if(
            is_marked_pit_out or has_pit_out is true or is_pit_in_lap or is_first_lap or is_neutralised or is_deleted
                or has_sector_mismatch or is_impossible_lap or is_phantom_lap or is_mistimed_lap,
            null,
            lap_duration_s
        ) as unhindered_s
    from laps
    left join lap_events using (session_key, driver_number, lap_number)
    left join floors using (session_key)
    left join tyres using (session_key, driver_number, lap_number)
    left join weather using (session_key, driver_number, lap_number)
),

-- Few columns go through these windows, which cost by the column.
judged as (
    select
        session_key, driver_number, lap_number, is_race, qualifying_phase, stint_number,
        is_race and not is_bunched and (lag(if(is_bunched, lap_number, null)) over driver = lap_number - 1) is true
            as is_restart_lap,
        if(is_restart_lap, null, unhindered_s) as racing_s
    from (
        select session_key, driver_number, lap_number, is_race, qualifying_phase, stint_number, is_bunched, unhindered_s
        from flagged
    )
    window driver as (partition by session_key, driver_number order by lap_number)
),

-- Measured against the field on the same lap, rain and fuel make nobody an outlier.
compared as (
    select
        *,
        if(count(racing_s) over field >= least_field_cars(), racing_s / median(racing_s) over field, null) as share_of_field
    from judged
    window field as (partition by session_key, lap_number)
),

with_outliers as (
    select
        session_key, driver_number, lap_number, is_restart_lap, racing_s,
        coalesce(if(
            is_race,
            coalesce(share_of_field / median(share_of_field) over driver, racing_s / median(racing_s) over driver)
                > race_outlier_ratio(),
            -- A long run on heavy fuel is slow against the day's best, but not against its own stint.
            racing_s > stint_outlier_ratio() * min(racing_s) over stint
                or racing_s > session_outlier_ratio() * min(racing_s) over phase
        ), false) as is_slow_outlier
    from compared
    window
        driver as (partition by session_key, driver_number),
        phase as (partition by session_key, qualifying_phase),
        stint as (partition by session_key, driver_number, qualifying_phase, if(qualifying_phase is null, stint_number, 0))
)

select
    flagged.*,
    is_in_traffic,
    is_restart_lap,
    is_slow_outlier,
    entries.* exclude (season, meeting_key, session_key, driver_number, session_kind, gap_to_leader_s),
    racing_s is not null and not is_slow_outlier as is_clean_lap,
    is_valid_lap and not (is_deleted or is_impossible_lap)
        and not coalesce(lap_duration_s < sector_sum_s - sector_slack_s(), false) as is_legal_lap,
    list_filter([
        if(lap_duration_s is null, 'untimed', null),
        if(is_impossible_lap, 'impossible', null),
        if(is_phantom_lap, 'phantom', null),
        if(is_mistimed_lap, 'mistimed', null),
        if(is_first_lap, 'first_lap', null),
        if(is_pit_out_lap, 'pit_out', null),
        if(is_pit_in_lap, 'pit_in', null),
        if(is_safety_car, 'safety_car', null),
        if(is_virtual_safety_car, 'virtual_safety_car', null),
        if(is_red_flag, 'red_flag', null),
        if(is_slow_field, 'slow_field', null),
        if(is_restart_lap, 'restart', null),
        if(is_deleted, 'deleted', null),
        if(has_sector_mismatch, 'sector_mismatch', null),
        if(is_slow_outlier, 'slow_outlier', null)
    ], lambda reason: reason is not null) as flag_reasons
from flagged
left join with_outliers using (session_key, driver_number, lap_number)
left join lap_traffic('flagged') using (session_key, driver_number, lap_number)
left join silver.session_entries as entries using (session_key, driver_number)
