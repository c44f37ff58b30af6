with laps as (
    select
        laps.*,
        entries.session_kind,
        entries.grid_position,
        epoch_ms(laps.date_start) as stated_ms,
        round(laps.lap_duration_s * 1000)::bigint as duration_ms
    from silver.cleaned_laps as laps
    left join silver.session_entries as entries using (session_key, driver_number)
),

signals as (
    select
        session_key,
        epoch_ms(date) as at_ms,
        flag,
        lap_number,
        qualifying_phase,
        coalesce(flag = 'GREEN' or message = 'SESSION STARTED', false) as is_start
    from silver.cleaned_race_control
    where date is not null and (
        flag in ('GREEN', 'CHEQUERED')
        or regexp_matches(message, '^(SESSION (STARTED|FINISHED)|S?Q[12] WILL NOT BE RESUMED|S?Q[23] WILL START)')
    )
),

-- A phase starts with the first green light after the one before has ended. A restart is no new phase.
phase_starts as (
    select session_key, at_ms, qualifying_phase
    from signals
    qualify is_start and not lag(is_start) over (partition by session_key order by at_ms, is_start, qualifying_phase)
),

milestones as (
    select
        session_key,
        max(at_ms) filter (where flag = 'GREEN' and lap_number <= 1) as lights_out_ms,
        min(at_ms) filter (where is_start and qualifying_phase = 2) as stated_q2_ms,
        min(at_ms) filter (where is_start and qualifying_phase = 3) as stated_q3_ms
    from signals
    group by session_key
),

-- A green light is sometimes given twice, and no phase is shorter than five minutes.
phases as (
    select session_key, list(at_ms order by at_ms) as starts_ms
    from (from phase_starts qualify at_ms - lag(at_ms, 1, 0) over (partition by session_key order by at_ms) > 300000)
    group by session_key
),

estimates as (
    select
        *,
        if(lag(lap_number) over driver = lap_number - 1, lag(stated_ms + duration_ms) over driver, null) as forward_ms,
        if(lead(lap_number) over driver = lap_number + 1, lead(stated_ms) over driver, null) - duration_ms as backward_ms
    from laps
    window driver as (partition by session_key, driver_number order by lap_number)
),

-- Race laps follow each other without a pause, so the middle of three estimates outvotes one bad timestamp.
starts as (
    select
        estimates.*,
        case
            when session_kind = 'race' and stated_ms + forward_ms + backward_ms is not null
                then greatest(least(stated_ms, forward_ms), least(greatest(stated_ms, forward_ms), backward_ms))
            when session_kind = 'race' and lap_number = 1
                then coalesce(stated_ms, if(count(stated_ms) over (partition by session_key) > 0, lights_out_ms, null))
            else coalesce(stated_ms, backward_ms, forward_ms)
        end as start_ms,
        coalesce(stated_q2_ms, starts_ms[1]) as q2_ms,
        coalesce(stated_q3_ms, starts_ms[2]) as q3_ms,
        milestones.session_key is not null as has_signals
    from estimates
    left join milestones using (session_key)
    left join phases using (session_key)
),

windows as (
    select
        *,
        if(lead(lap_number) over driver = lap_number + 1, lead(start_ms) over driver, null) as next_start_ms,
        if(
            session_kind = 'race',
            -- When lap 2 is lost, lap 1 can carry the time of a later lap.
            coalesce(
                next_start_ms,
                if(lap_number > 1 or lead(lap_number) over driver is null, start_ms + duration_ms, null)
            ),
            -- Elsewhere a lap's stated time can run on through the stay in the garage.
            least(next_start_ms, start_ms + duration_ms)
        ) as end_ms
    from starts
    window driver as (partition by session_key, driver_number order by lap_number)
),

-- A car that is entered but has neither laps nor a result may have been anywhere, for the whole race.
distances as (
    select
        entries.session_key,
        coalesce(
            entries.laps_completed,
            held.last_lap,
            if(bool_or(entries.has_result) over (partition by entries.session_key), 0, 1000)
        ) as laps_run
    from silver.session_entries as entries
    left join (
        select session_key, driver_number, max(if(lap_duration_s is null, lap_number - 1, lap_number)) as last_lap
        from laps
        group by all
    ) as held using (session_key, driver_number)
    where entries.session_kind = 'race'
),

whole_laps as (
    select session_key, lap_number
    from (
        select session_key, lap_number, count(end_ms) as cars_timed from windows where session_kind = 'race' group by all
    )
    inner join distances using (session_key)
    group by session_key, lap_number, cars_timed
    having cars_timed >= count(*) filter (where laps_run >= lap_number)
),

feed as (
    select session_key, driver_number, epoch_ms(date) as at_ms, position from silver.cleaned_position
),

-- The order at the line needs every car. Failing that the feed is used, where no row means no change since the grid.
placed as (
    select
        windows.*,
        case
            when session_kind is distinct from 'race' or end_ms is null then null
            when whole_laps.lap_number is not null then row_number() over (
                partition by windows.session_key, windows.lap_number order by end_ms, windows.driver_number
            )
            when windows.session_key in (select session_key from feed) then coalesce(feed.position, grid_position)
        end as running_position
    from windows
    left join whole_laps using (session_key, lap_number)
    asof left join feed
        on windows.session_key = feed.session_key
        and windows.driver_number = feed.driver_number
        and coalesce(windows.end_ms, 0) + 1000 >= feed.at_ms
)

select
    *,
    to_timestamp(start_ms / 1000) as started_at,
    to_timestamp(end_ms / 1000) as ended_at,
    if(
        session_kind = 'qualifying' and has_signals and start_ms is not null,
        -- Timestamps of out-laps can precede the green light by a moment.
        1 + coalesce(start_ms + 5000 >= q2_ms, false)::int + coalesce(start_ms + 5000 >= q3_ms, false)::int,
        null
    ) as qualifying_phase,
    if(first(running_position) over at_the_line = 1, end_ms - first(end_ms) over at_the_line, null) / 1000
        as gap_to_leader_s,
    if(lag(running_position) over at_the_line = running_position - 1, end_ms - lag(end_ms) over at_the_line, null) / 1000
        as interval_s
from placed
window at_the_line as (partition by session_key, lap_number order by end_ms, driver_number)
