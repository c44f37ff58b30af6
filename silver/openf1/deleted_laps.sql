with notices as materialized (
    select
        control.* exclude (driver_number, lap_number),
        sessions.session_kind,
        epoch(control.date) as at_s,
        -- The row's own driver_number is empty, and its lap_number is the leader's.
        try_cast(regexp_extract(message, '^CAR (\d+)', 1) as integer) as driver_number,
        regexp_extract(message, 'TIME (\d+):(\d\d\.\d{3})', ['minutes', 'seconds']) as clock,
        round(60 * try_cast(clock['minutes'] as double) + try_cast(clock['seconds'] as double), 3) as stated_time_s,
        try_cast(regexp_extract(message, ' LAP (\d+)', 1) as integer) as stated_lap,
        -- The offence's local clock time lies within the day before the message.
        at_s + message_slack_s() - (
            at_s + message_slack_s() + sessions.utc_offset_s - epoch(try_cast(regexp_extract(message, '\d\d?:\d\d:\d\d') as time))
        ) % day_s() as offence_s,
        contains(message, 'REINSTATED') as is_reinstatement
    from silver.cleaned_race_control as control
    left join silver.cleaned_sessions as sessions using (session_key)
    where regexp_matches(message, '^CAR \d+ .*(DELETED|REINSTATED)')
),

deletions as (
    select
        deleted.*,
        exists (
            from notices as later
            where later.is_reinstatement
                and (later.session_key, later.driver_number) = (deleted.session_key, deleted.driver_number)
                and coalesce(later.at_s >= deleted.at_s, true)
                and coalesce(later.stated_time_s = deleted.stated_time_s, later.stated_lap = deleted.stated_lap)
        ) as is_reinstated
    from notices as deleted
    where not is_reinstatement
),

laps as (
    select
        laps.session_key, laps.driver_number, timeline.lap_number, laps.lap_duration_s,
        sector_1_s + sector_2_s + sector_3_s as sector_sum_s,
        epoch(started_at) as start_s,
        coalesce(epoch(ended_at), start_s + longest_lap_s()) as end_s
    from silver.cleaned_laps as laps
    inner join silver.lap_timeline as timeline
        on (laps.session_key, laps.driver_number, laps.lap_number)
            = (timeline.session_key, timeline.driver_number, timeline.source_lap_number)
    where not is_phantom_lap
),

-- Race control's lap number can be one ahead of OpenF1's, so it is the last resort, and only in races.
candidates as (
    select
        session_key,
        message_id,
        lap_number,
        case
            when least(abs(lap_duration_s - stated_time_s), abs(sector_sum_s - stated_time_s)) < same_time_s()
                and coalesce(start_s < at_s, true) then 1
            when offence_s >= start_s and offence_s < end_s then 2
            when session_kind = 'race' and lap_number = stated_lap and (start_s is null or offence_s is null) then 3
        end as preference,
        abs(lap_number - stated_lap) as laps_apart
    from deletions
    inner join laps using (session_key, driver_number)
),

matched as (
    select *
    from candidates
    where preference is not null
    qualify row_number() over (partition by session_key, message_id order by preference, laps_apart, lap_number desc) = 1
)

select
    deletions.*,
    matched.lap_number,
    ['lap time', 'clock time', 'lap number'][matched.preference] as matched_by,
    nullif(regexp_extract(message, 'DELETED - (.*?)( LAP \d+.*| \(.*)?$', 1), '') as deleted_reason
from deletions
left join matched using (session_key, message_id)
