with laps as (
    select
        laps.* exclude (segments_sector_1, segments_sector_2, segments_sector_3, is_pit_out_lap),
        coalesce(laps.is_pit_out_lap, false) as is_marked_pit_out,
        round(laps.sector_1_s + laps.sector_2_s + laps.sector_3_s, 3) as sector_sum_s,
        timeline.started_at,
        timeline.ended_at,
        timeline.qualifying_phase,
        timeline.running_position,
        timeline.gap_to_leader_s,
        timeline.interval_s,
        coalesce(timeline.session_kind = 'race', false) as is_race
    from silver.cleaned_laps as laps
    inner join silver.lap_timeline as timeline using (session_key, driver_number, lap_number)
),

-- A lap with no timestamps, and a period known only from lap times, are matched by lap number.
statuses as (
    select
        laps.session_key,
        driver_number,
        lap_number,
        bool_or(status = 'safety_car') as has_safety_car,
        bool_or(status = 'virtual_safety_car') as has_virtual_safety_car,
        bool_or(status = 'red_flag') as has_red_flag,
        bool_or(status = 'slow_field') as has_slow_field,
        bool_or(status = 'yellow') as has_yellow
    from laps
    inner join silver.track_status as periods using (session_key)
    where if(
        laps.started_at is null or status = 'slow_field',
        lap_number between first_lap and last_lap,
        epoch(periods.started_at) < coalesce(epoch(laps.ended_at), epoch(laps.started_at) + coalesce(lap_duration_s, 90))
            -- A period that ends as the leader crosses the line does not reach into the new lap.
            and epoch(laps.started_at) + 1 < coalesce(epoch(periods.ended_at), 'infinity')
    )
    group by all
),

deletions as (
    select
        session_key,
        driver_number,
        lap_number,
        not bool_and(is_reinstated) as stands,
        min(deleted_reason) filter (where not is_reinstated) as deleted_reason
    from silver.deleted_laps
    group by all
),

finishes as (
    select session_key, epoch(max(date)) as chequered_s
    from silver.cleaned_race_control
    where flag = 'CHEQUERED'
    group by all
),

-- Nearly every race lap is close to the fastest possible, so one far below the fifth-fastest was not driven.
floors as (
    select session_key, 0.9 * min(lap_duration_s, 5)[5] as floor_s
    from laps
    where is_race and lap_duration_s >= getvariable('min_lap_s')
    group by all
),

flagged as (
    select
        laps.*,
        entries.* exclude (season, meeting_key, session_key, driver_number, gap_to_leader_s),
        stints.stint_number,
        stints.compound,
        stints.tyre_age_at_start_laps + laps.lap_number - stints.first_lap as tyre_age_laps,
        coalesce(stints.is_tyre_data_doubtful, false) as is_tyre_data_doubtful,
        weather.air_temperature_c,
        weather.track_temperature_c,
        weather.is_raining,
        coalesce(lap_duration_s >= getvariable('min_lap_s'), false) and not is_marked_pit_out as is_valid_lap,
        is_marked_pit_out or visit_before.lap_number is not null as is_pit_out_lap,
        visit_after.lap_number is not null as is_pit_in_lap,
        is_race and laps.lap_number = 1 as is_first_lap,
        coalesce(has_safety_car, false) as is_safety_car,
        coalesce(has_virtual_safety_car, false) as is_virtual_safety_car,
        coalesce(has_red_flag, false) as is_red_flag,
        coalesce(has_slow_field, false) as is_slow_field,
        coalesce(has_yellow, false) as is_yellow_flag,
        coalesce(deletions.stands, false) as is_deleted,
        coalesce(not deletions.stands, false) as is_reinstated,
        deletions.deleted_reason,
        coalesce(abs(sector_sum_s - lap_duration_s) > 0.01, false) as has_sector_mismatch,
        coalesce(lap_duration_s < greatest(getvariable('min_lap_s'), floors.floor_s), false) as is_impossible_lap,
        is_race and coalesce(
            -- The lap on which a car retired is real, though never completed.
            laps.lap_number > entries.laps_completed + entries.is_dnf::int and (
                lap_duration_s is null or coalesce(epoch(laps.started_at) > finishes.chequered_s - 3, true)
            ),
            lap_duration_s is null and epoch(laps.started_at) > finishes.chequered_s - 3,
            false
        ) as is_phantom_lap
    from laps
    left join silver.session_entries as entries using (session_key, driver_number)
    left join statuses using (session_key, driver_number, lap_number)
    left join deletions using (session_key, driver_number, lap_number)
    left join silver.pit_visits as visit_after using (session_key, driver_number, lap_number)
    left join (
        select session_key, driver_number, lap_number + 1 as lap_number from silver.pit_visits
    ) as visit_before using (session_key, driver_number, lap_number)
    left join (
        select *, unnest(range(first_lap, least(last_lap, 1000) + 1)) as lap_number from silver.tyre_stints
    ) as stints using (session_key, driver_number, lap_number)
    left join finishes using (session_key)
    left join floors using (session_key)
    asof left join silver.cleaned_weather as weather
        on laps.session_key = weather.session_key and coalesce(laps.started_at, '-infinity') >= weather.date
),

judged as (
    select
        *,
        is_safety_car or is_virtual_safety_car or is_red_flag or is_slow_field as is_neutralised,
        is_race and not (is_safety_car or is_red_flag or is_slow_field) and coalesce(
            lag(is_safety_car or is_red_flag or is_slow_field) over driver
                and lag(lap_number) over driver = lap_number - 1,
            false
        ) as is_restart_lap,
        if(
            is_pit_out_lap or is_pit_in_lap or is_first_lap or is_neutralised or is_restart_lap or is_deleted
                or has_sector_mismatch or is_impossible_lap or is_phantom_lap,
            null,
            lap_duration_s
        ) as racing_s
    from flagged
    window driver as (partition by session_key, driver_number order by lap_number)
),

-- Measured against the field on the same lap, rain and fuel make nobody an outlier.
compared as (
    select
        *,
        if(count(racing_s) over field >= 3, racing_s / median(racing_s) over field, null) as share_of_field
    from judged
    window field as (partition by session_key, lap_number)
),

with_outliers as (
    select
        *,
        coalesce(if(
            is_race,
            coalesce(share_of_field / median(share_of_field) over driver, racing_s / median(racing_s) over driver) > 1.05,
            -- A long run on heavy fuel is slow against the day's best, but not against its own stint.
            racing_s > 1.07 * min(racing_s) over stint or racing_s > 1.2 * min(racing_s) over phase
        ), false) as is_slow_outlier
    from compared
    window
        driver as (partition by session_key, driver_number),
        phase as (partition by session_key, qualifying_phase),
        stint as (partition by session_key, driver_number, qualifying_phase, if(qualifying_phase is null, stint_number, 0))
)

select
    *,
    racing_s is not null and not is_slow_outlier as is_clean_lap,
    is_valid_lap and not (is_deleted or is_impossible_lap or is_phantom_lap)
        and not coalesce(lap_duration_s < sector_sum_s - 0.01, false) as is_legal_lap,
    list_filter([
        if(lap_duration_s is null, 'untimed', null),
        if(is_impossible_lap, 'impossible', null),
        if(is_phantom_lap, 'phantom', null),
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
from with_outliers
