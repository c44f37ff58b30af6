with entries as materialized (
    select
        session_key, driver_number, session_kind, grid_position, has_result, is_dnf,
        -- A disqualified car can be credited with no laps, however many it drove.
        if(session_kind = 'race' and is_dsq is not true, laps_completed, null) as laps_credited
    from silver.session_entries
),

signals as (
    select
        session_key, flag, lap_number, qualifying_phase,
        epoch_ms(date) as at_ms,
        coalesce(flag = 'GREEN' or message = 'SESSION STARTED', false) as is_start,
        -- A phase starts with the first green light after the one before has ended. A restart is no new phase.
        is_start and not lag(is_start) over (partition by session_key order by at_ms, is_start, qualifying_phase)
            as starts_phase
    from silver.cleaned_race_control
    where date is not null and (
        flag in ('GREEN', 'CHEQUERED')
        or regexp_matches(message, '^(SESSION (STARTED|FINISHED)|S?Q[12] WILL NOT BE RESUMED|S?Q[23] WILL START)')
    )
),

milestones as (
    select
        session_key,
        max(at_ms) filter (where flag = 'GREEN' and lap_number <= 1) as lights_out_ms,
        max(at_ms) filter (where flag = 'CHEQUERED') - flag_delay_ms() as flag_ms,
        max(lap_number) filter (where flag = 'CHEQUERED') as flag_lap,
        list_sort(list(at_ms) filter (where starts_phase)) as greens_ms,
        coalesce(min(at_ms) filter (where is_start and qualifying_phase = 2), greens_ms[1]) as q2_ms,
        min(at_ms) filter (where is_start and qualifying_phase = 3) as stated_q3_ms
    from signals
    group by session_key
),

laps as (
    select
        season, meeting_key, session_key, driver_number, lap_duration_s, is_pit_out_lap,
        lap_number as source_lap_number,
        session_kind, grid_position, is_dnf, laps_credited, lights_out_ms, flag_ms, flag_lap, q2_ms,
        coalesce(session_kind = 'race', false) as is_race,
        milestones.session_key is not null as has_signals,
        -- A green light is sometimes given twice.
        coalesce(stated_q3_ms, list_filter(greens_ms, lambda ms: ms > greens_ms[1] + shortest_phase_ms())[1]) as q3_ms,
        epoch_ms(date_start) as stated_ms,
        round(lap_duration_s * 1000)::bigint as duration_ms
    from silver.cleaned_laps
    left join entries using (session_key, driver_number)
    left join milestones using (session_key)
),

estimates as (
    select
        *,
        if(lag(source_lap_number) over car = source_lap_number - 1, lag(stated_ms + duration_ms) over car, null)
            as forward_ms,
        if(lead(source_lap_number) over car = source_lap_number + 1, lead(stated_ms) over car, null) - duration_ms
            as backward_ms,
        count(stated_ms) over session > 0 as is_dated,
        median(duration_ms) over session as race_lap_ms,
        median(duration_ms) over (partition by session_key, source_lap_number) as field_lap_ms,
        quantile_disc(if(source_lap_number = 1, coalesce(stated_ms, lights_out_ms), null), first_away_share()) over session
            as field_away_ms
    from laps
    window car as (partition by session_key, driver_number order by source_lap_number), session as (partition by session_key)
),

-- Race laps follow each other without a pause, so the middle of three estimates outvotes one bad timestamp.
starts as (
    select
        * exclude (forward_ms, backward_ms, is_dated, lights_out_ms, field_away_ms),
        case
            when is_race and stated_ms + forward_ms + backward_ms is not null
                then greatest(least(stated_ms, forward_ms), least(greatest(stated_ms, forward_ms), backward_ms))
            when is_race and source_lap_number = 1 then coalesce(stated_ms, if(is_dated, lights_out_ms, null))
            else coalesce(stated_ms, backward_ms, forward_ms)
        end as start_ms,
        -- With the start's own green light lost, the last one is from when the cars went to the grid.
        if(field_away_ms - lights_out_ms not between 0 and most_laps_lost() * race_lap_ms, field_away_ms,
            coalesce(lights_out_ms, field_away_ms)) as race_start_ms
    from estimates
),

repeats as (
    select
        *,
        stated_ms is not null and source_lap_number > least(
            min(source_lap_number) over (partition by session_key, driver_number, stated_ms, duration_ms),
            min(if(is_race, source_lap_number, null)) over (
                partition by session_key, driver_number
                order by start_ms range between same_start_ms() preceding and same_start_ms() following
            )
        ) as is_repeat
    from starts
),

-- From here to `numbered`, a lap's number is the sum of the steps that lead to it. First the steps as OpenF1 has them.
steps as (
    select
        *,
        source_lap_number - lag(source_lap_number, 1, 0) over car as stated_step,
        if(is_race and not is_repeat, start_ms - lag(start_ms, 1, race_start_ms) over car, null) as span_ms,
        coalesce(field_lap_ms, race_lap_ms) as usual_ms,
        span_ms / usual_ms + (row_number() over car = 1)::int as laps_spanned,
        (span_ms - lag(duration_ms, 1, 0) over car) / usual_ms as laps_unexplained,
        source_lap_number > 2 or stated_step <> 1 or row_number() over car = 1 as is_past_the_start
    from repeats
    window car as (partition by session_key, driver_number, is_repeat order by source_lap_number)
),

-- Time that no lap accounts for is lost laps, and numbers that skip no time were never laps.
timed_steps as (
    select
        *,
        case
            -- Laps that overlap show that the car's timestamps are astray, not its count.
            when min(if(is_past_the_start, laps_unexplained, null)) over (partition by session_key, driver_number)
                < -part_of_a_lap() then stated_step
            when abs(laps_unexplained) < no_part_of_a_lap() then 1
            when stated_step = 1 and laps_unexplained between part_of_a_lap() and most_laps_lost()
                then 1 + round(laps_unexplained)::int
            else stated_step
        end as timed_step
    from steps
),

counted as (
    select *, sum(timed_step) over (partition by session_key, driver_number, is_repeat order by source_lap_number) as timed_lap
    from timed_steps
),

-- The result and race control count laps too. A positive remainder is laps that the timestamps did not show to be lost.
audited as (
    select
        *,
        coalesce(
            laps_credited - max(if(start_ms + duration_ms >= flag_ms and start_ms < flag_ms + 2 * flag_delay_ms(), timed_lap, null))
                over car,
            if(is_dnf and arg_max(duration_ms is null, timed_lap) over car, laps_credited + 1 - max(timed_lap) over car, null),
            flag_lap - max(if(start_ms + duration_ms >= flag_ms and start_ms < flag_ms, timed_lap, null))
                over (partition by session_key, is_repeat),
            0
        ) as remainder,
        abs(laps_spanned - timed_step - remainder) as misfit,
        remainder <> 0 and timed_step + remainder >= 1 and coalesce(
            misfit < if(timed_step = stated_step, 1 - part_of_a_lap(), 1 - no_part_of_a_lap())
                or timed_step + remainder = stated_step,
            false
        ) as fits_remainder
    from counted
    window car as (partition by session_key, driver_number, is_repeat)
),

-- The remainder goes to the step that lasted long enough to hold it.
settled as (
    select
        * exclude (misfit, laps_spanned, laps_unexplained, timed_lap, is_past_the_start, field_lap_ms, race_lap_ms),
        timed_step + if(fits_remainder and row_number() over by_fit = 1, remainder, 0) as step,
        remainder <> 0 and not first(fits_remainder) over by_fit as is_unsettled
    from audited
    window by_fit as (
        partition by session_key, driver_number, is_repeat order by fits_remainder desc, misfit, source_lap_number
    )
),

numbered as (
    select
        *,
        sum(step) over car as counted_lap,
        lead(step) over car as next_step,
        if(next_step = 1 and not is_repeat, lead(start_ms) over car, null) as next_start_ms,
        is_race and not is_repeat and coalesce(
            -- The row before a lost lap can carry that lap's time, or both laps' together.
            next_step > lead(stated_step) over car
                or (counted_lap = 1 and next_step > 1)
                or (counted_lap > 1 and abs(next_start_ms - start_ms - duration_ms) > timing_slack_ms()),
            false
        ) as has_stray_time,
        is_unsettled and counted_lap <> source_lap_number as has_stray_number
    from settled
    window car as (partition by session_key, driver_number, is_repeat order by source_lap_number)
),

windows as materialized (
    select
        season, meeting_key, session_key, driver_number, source_lap_number, lap_duration_s, is_pit_out_lap,
        session_kind, is_race, grid_position, start_ms,
        if(
            is_repeat and list_contains(list(if(is_repeat, null, counted_lap)) over car, source_lap_number),
            max(greatest(counted_lap, source_lap_number)) over car + row_number() over (car order by is_repeat desc, source_lap_number),
            counted_lap
        )::int as lap_number,
        has_stray_time or has_stray_number as is_mistimed_lap,
        is_repeat or is_race and coalesce(
            -- The lap on which a car retired is real, though never completed.
            counted_lap not between 1 and laps_credited + coalesce(is_dnf, false)::int,
            start_ms > flag_ms and (duration_ms is null or counted_lap > flag_lap),
            false
        ) as is_phantom_lap,
        case
            -- Outside races a lap's stated time can run on through the stay in the garage.
            when not is_race then least(next_start_ms, start_ms + duration_ms)
            when has_stray_time then next_start_ms
            else coalesce(next_start_ms, start_ms + duration_ms)
        end as end_ms,
        if(is_race and not is_phantom_lap and not has_stray_number, end_ms, null) as crossing_ms,
        if(
            session_kind = 'qualifying' and has_signals and start_ms is not null,
            1 + coalesce(start_ms + early_out_lap_ms() >= q2_ms, false)::int
                + coalesce(start_ms + early_out_lap_ms() >= q3_ms, false)::int,
            null
        ) as qualifying_phase
    from numbered
    window car as (partition by session_key, driver_number)
),

held as (
    select
        session_key, driver_number,
        max(lap_number - (lap_duration_s is null)::int) as last_lap,
        list(lap_number) filter (where crossing_ms is not null) as laps_timed
    from windows
    where not is_phantom_lap
    group by all
),

-- A car that is entered but has neither laps nor a result may have been anywhere, for the whole race.
unseen as (
    select
        session_key,
        list_filter(
            range(1, least(longest_race_laps(), coalesce(
                greatest(laps_credited, last_lap),
                if(has_result or not bool_or(has_result) over (partition by session_key), longest_race_laps(), 0)
            )) + 1),
            lambda lap: not list_contains(coalesce(laps_timed, []), lap)
        ) as laps
    from entries
    left join held using (session_key, driver_number)
    where session_kind = 'race'
),

gaps_in_the_field as (
    select session_key, list_distinct(flatten(list(laps))) as partial_laps from unseen group by session_key
),

feed as (
    select session_key, driver_number, epoch_ms(date) as at_ms, position from silver.cleaned_position
),

-- In the position feed, no row means no change since the grid.
crossings as (
    select
        windows.*,
        list_contains(partial_laps, lap_number) as is_partial,
        if(bool_or(feed.position is not null) over (partition by windows.session_key) and crossing_ms is not null,
            coalesce(feed.position, grid_position), null) as feed_position
    from windows
    left join gaps_in_the_field using (session_key)
    asof left join feed
        on windows.session_key = feed.session_key
        and windows.driver_number = feed.driver_number
        and coalesce(crossing_ms, 0) + feed_delay_ms() >= feed.at_ms
),

-- The order at the line needs every car. Failing that the feed is used, where it agrees with the cars that were timed.
placed as (
    select
        *,
        case
            when crossing_ms is null then null
            when not is_partial then row_number() over at_the_line
            when feed_position >= row_number() over at_the_line
                and feed_position > coalesce(lag(feed_position) over at_the_line, 0)
                and coalesce(feed_position < lead(feed_position) over at_the_line, true) then feed_position
        end as running_position
    from crossings
    window at_the_line as (partition by session_key, lap_number order by crossing_ms, driver_number)
)

select
    *,
    to_timestamp(start_ms / 1000) as started_at,
    to_timestamp(end_ms / 1000) as ended_at,
    if(first(running_position) over at_the_line = 1, crossing_ms - first(crossing_ms) over at_the_line, null) / 1000
        as gap_to_leader_s,
    if(lag(running_position) over at_the_line = running_position - 1, crossing_ms - lag(crossing_ms) over at_the_line, null)
        / 1000 as interval_s
from placed
window at_the_line as (partition by session_key, lap_number order by crossing_ms, driver_number)
