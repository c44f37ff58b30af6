-- A window costs by the columns that pass through it, so the steps carry few and the rest are joined at the end.
-- Joins that always match are left joins, because DuckDB expects millions of rows of an inner one and prepares for them.
with entries as materialized (
    select
        session_key, driver_number, session_kind, grid_position, has_result, is_dnf,
        if(session_kind = 'race' and position = 1, round(duration_s * 1000)::bigint, null) as winning_ms,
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
        max(at_ms) filter (where flag = 'CHEQUERED') as chequered_ms,
        max(lap_number) filter (where flag = 'CHEQUERED') as flag_lap,
        list_sort(list(at_ms) filter (where starts_phase)) as greens_ms,
        coalesce(min(at_ms) filter (where is_start and qualifying_phase = 2), greens_ms[1]) as q2_ms,
        min(at_ms) filter (where is_start and qualifying_phase = 3) as stated_q3_ms
    from signals
    group by session_key
),

laps as materialized (
    select
        session_key, driver_number,
        lap_number as source_lap,
        coalesce(session_kind = 'race', false) as is_race,
        winning_ms,
        epoch_ms(date_start) as stated_ms,
        round(lap_duration_s * 1000)::bigint as duration_ms
    from silver.cleaned_laps
    left join entries using (session_key, driver_number)
),

sessions as materialized (
    select
        session_key, flag_lap, q2_ms,
        milestones.session_key is not null as has_signals,
        -- A green light is sometimes given twice.
        coalesce(stated_q3_ms, list_filter(greens_ms, lambda ms: ms > greens_ms[1] + shortest_phase_ms())[1]) as q3_ms,
        if(is_dated, lights_out_ms, null) as green_ms,
        race_lap_ms,
        list_aggregate(
            list_transform(first_starts_ms, lambda ms: coalesce(ms, green_ms)), 'quantile_disc', first_away_share()
        ) as away_ms,
        -- With the start's own green light lost, the last one is from when the cars went to the grid.
        if(away_ms - green_ms not between 0 and most_laps_lost() * race_lap_ms, away_ms, coalesce(green_ms, away_ms))
            as race_start_ms,
        coalesce(chequered_ms, race_start_ms + winning_ms) - flag_delay_ms() as flag_ms
    from (
        select
            session_key,
            count(stated_ms) > 0 as is_dated,
            median(duration_ms) as race_lap_ms,
            max(winning_ms) as winning_ms,
            list(stated_ms) filter (where source_lap = 1) as first_starts_ms
        from laps
        group by session_key
    )
    left join milestones using (session_key)
),

field_laps as (
    select session_key, source_lap, median(duration_ms) as field_lap_ms from laps group by all
),

estimates as (
    select
        * exclude (winning_ms),
        if(lag(source_lap) over car = source_lap - 1, lag(stated_ms + duration_ms) over car, null) as forward_ms,
        if(lead(source_lap) over car = source_lap + 1, lead(stated_ms) over car, null) - duration_ms as backward_ms,
        forward_ms = stated_ms + duration_ms and lag(stated_ms) over car = stated_ms as is_copy
    from laps
    window car as (partition by session_key, driver_number order by source_lap)
),

-- Race laps follow each other without a pause, so the middle of three estimates outvotes one bad timestamp.
starts as (
    select
        session_key, driver_number, source_lap, is_race, duration_ms,
        case
            when is_race and not is_copy and stated_ms + forward_ms + backward_ms is not null
                then greatest(least(stated_ms, forward_ms), least(greatest(stated_ms, forward_ms), backward_ms))
            when is_race and source_lap = 1 then coalesce(stated_ms, green_ms)
            else coalesce(stated_ms, backward_ms, forward_ms)
        end as start_ms
    from estimates
    left join sessions using (session_key)
),

-- Outside races, laps through the garage can share a start without being the same lap.
repeats as (
    select
        *,
        start_ms is not null and source_lap > min(source_lap) over (
            partition by session_key, driver_number, if(is_race, 0, coalesce(duration_ms, -source_lap))
            order by start_ms range between same_start_ms() preceding and same_start_ms() following
        ) as is_repeat
    from starts
),

neighbours as materialized (
    select
        *,
        source_lap - lag(source_lap, 1, 0) over car as stated_step,
        lag(source_lap) over car is null as is_first_row,
        lag(start_ms) over car as previous_start_ms,
        lag(duration_ms, 1, 0) over car as previous_duration_ms,
        lead(source_lap) over car as next_source_lap,
        lead(start_ms) over car as following_start_ms
    from repeats
    window car as (partition by session_key, driver_number, is_repeat order by source_lap)
),

-- The step to each race lap from the one before, measured in laps of the field.
spans as (
    select
        session_key, driver_number, source_lap, is_repeat, duration_ms, stated_step, is_first_row, flag_lap,
        flag_ms - start_ms as to_flag_ms,
        if(is_race and not is_repeat, start_ms - if(is_first_row, race_start_ms, previous_start_ms), null)
            / coalesce(field_lap_ms, race_lap_ms) as spanned,
        previous_duration_ms / coalesce(field_lap_ms, race_lap_ms) as explained,
        if(is_race and not is_repeat and stated_step = 1 and source_lap > 2, start_ms - previous_start_ms - previous_duration_ms, null)
            as drift_ms
    from neighbours
    left join sessions using (session_key)
    left join field_laps using (session_key, source_lap)
),

-- A step's gain is the laps that no lap time explains, or less the numbers that it skips in no time.
steps as (
    select
        *,
        spanned + is_first_row::int - stated_step as surplus,
        case
            when abs(spanned - explained) < no_part_of_a_lap() then 1 - stated_step
            when stated_step = 1 and spanned - explained between part_of_a_lap() and most_laps_lost()
                then round(spanned - explained)::int
            else 0
        end as gain
    from spans
),

tallies as (
    select
        session_key, driver_number, flag_lap,
        list(if(is_repeat, null, source_lap)) as source_laps,
        list_sort(list(source_lap) filter (where is_repeat)) as repeated_laps,
        -- Laps that overlap show that the car's timestamps are astray, not its count. Lap 1's time is only an estimate.
        (bool_or(explained - spanned > part_of_a_lap() and (source_lap > 2 or is_first_row)) is not true)::int as trust,
        list({ lap: source_lap, step: stated_step, gain: gain, surplus: surplus }) filter (
            where (gain <> 0 or abs(surplus) > part_of_a_lap()) and coalesce(to_flag_ms > -2 * flag_delay_ms(), true)
        ) as odd_steps,
        list({ lap: source_lap, ms: drift_ms }) filter (where abs(drift_ms) > timing_slack_ms()) as drifts,
        abs(sum(drift_ms) filter (where abs(drift_ms) > timing_slack_ms())) <= timing_slack_ms() as drifts_cancel,
        trust * sum(if(to_flag_ms <= -2 * flag_delay_ms(), 0, gain)) as timed_gain,
        max(if(not is_repeat and to_flag_ms between -2 * flag_delay_ms() and duration_ms, source_lap, null)) as finishing_lap,
        max(if(not is_repeat and to_flag_ms between 0 and duration_ms, source_lap, null)) as lap_under_flag,
        arg_max(if(duration_ms is null, source_lap, 0), if(is_repeat, null, source_lap)) as untimed_last_lap
    from steps
    group by session_key, driver_number, flag_lap
),

-- The result and race control count laps too. What they count beyond the timestamps is the remainder.
audited as (
    select
        session_key, driver_number, source_laps, repeated_laps, odd_steps, trust,
        -- Timestamps that leave the lap times and come back to them were astray in between.
        if(drifts_cancel, drifts, null) as drifts,
        laps_credited + (is_dnf is true)::int as last_real_lap,
        coalesce(
            coalesce(laps_credited - finishing_lap, if(is_dnf, last_real_lap - nullif(untimed_last_lap, 0), null)) - timed_gain,
            flag_lap - max(lap_under_flag + timed_gain) over (partition by session_key),
            0
        ) as remainder
    from tallies
    left join entries using (session_key, driver_number)
),

-- The remainder goes to the step whose length fits it best.
settled as (
    select
        *,
        list_min([
            { misfit: abs(odd.surplus - trust * odd.gain - remainder), lap: odd.lap }
            for odd in odd_steps
            if odd.step + trust * odd.gain + remainder >= 1 and (
                trust * odd.gain + remainder = 0
                or abs(odd.surplus - trust * odd.gain - remainder) < 1 - if(odd.gain = 0, part_of_a_lap(), no_part_of_a_lap())
            )
        ]).lap as fitting_lap
    from audited
),

cars as (
    select
        session_key, driver_number, source_laps, repeated_laps, last_real_lap, drifts,
        remainder <> 0 and fitting_lap is null as is_unsettled,
        list_transform(source_laps, lambda lap: lap + coalesce(list_sum(list_transform(
            odd_steps, lambda odd: if(odd.lap > lap, 0, trust * odd.gain + if(odd.lap = fitting_lap, remainder, 0))
        )), 0)::int) as true_laps
    from settled
),

numbered as (
    select
        session_key, driver_number, source_lap, is_race, is_repeat, duration_ms, last_real_lap, is_unsettled, next_source_lap,
        start_ms - drift_by(source_lap, drifts) as start_ms,
        following_start_ms - drift_by(next_source_lap, drifts) as following_start_ms,
        case
            when not is_repeat then true_laps[list_position(source_laps, source_lap)]
            -- A repeat whose number another lap now has goes to the end.
            when list_contains(true_laps, source_lap)
                then greatest(list_max(true_laps), repeated_laps[-1]) + list_position(repeated_laps, source_lap)
            else source_lap
        end as lap_number,
        if(is_repeat or next_source_lap is null, null, true_laps[list_position(source_laps, next_source_lap)]) as next_lap
    from neighbours
    left join cars using (session_key, driver_number)
),

doubted as (
    select
        *,
        if(next_lap = lap_number + 1, following_start_ms, null) as next_start_ms,
        is_race and (
            -- The row before a lost lap can carry that lap's time, or both laps' together.
            next_lap - lap_number > next_source_lap - source_lap
            or if(lap_number = 1, next_lap > 2, abs(next_start_ms - start_ms - duration_ms) > timing_slack_ms())
        ) is true as has_stray_time,
        is_unsettled and not is_repeat and lap_number <> source_lap as has_stray_number
    from numbered
),

windows as materialized (
    select
        session_key, driver_number, source_lap, lap_number, start_ms,
        duration_ms is not null as is_timed,
        has_stray_time or has_stray_number as is_mistimed_lap,
        is_repeat or is_race and (
            -- The lap on which a car retired is real, though never completed.
            lap_number not between 1 and last_real_lap or start_ms > flag_ms and (duration_ms is null or lap_number > flag_lap)
        ) is true as is_phantom_lap,
        case
            -- Outside races a lap's stated time can run on through the stay in the garage.
            when not is_race then least(next_start_ms, start_ms + duration_ms)
            when has_stray_time then next_start_ms
            else coalesce(next_start_ms, start_ms + duration_ms)
        end as end_ms,
        is_race and not has_stray_number as is_placeable,
        if(
            has_signals and start_ms is not null,
            1 + (start_ms + early_out_lap_ms() >= q2_ms is true)::int + (start_ms + early_out_lap_ms() >= q3_ms is true)::int,
            null
        ) as phase
    from doubted
    left join sessions using (session_key)
),

held as (
    select
        session_key, driver_number,
        max(lap_number - (not is_timed)::int) as last_lap,
        list(if(is_placeable and end_ms is not null, lap_number, null)) as laps_timed
    from windows
    where not is_phantom_lap
    group by all
),

feed as (
    select session_key, driver_number, list({ at_ms: epoch_ms(date), position: position }) as changes, max(date) as last_change
    from silver.cleaned_position
    group by all
),

-- A car that is entered but has neither laps nor a result may have been anywhere, for the whole race.
distances as materialized (
    select
        session_key, driver_number, grid_position, changes, laps_timed,
        epoch_ms(max(last_change) over session) + longest_feed_silence_ms() as feed_until_ms,
        coalesce(
            greatest(laps_credited, last_lap), if(has_result or not bool_or(has_result) over session, longest_race_laps(), 0)
        ) as laps_run
    from entries
    left join held using (session_key, driver_number)
    left join feed using (session_key, driver_number)
    where session_kind = 'race'
    window session as (partition by session_key)
),

partial_laps as (
    select session_key, lap_number, count(*) as cars_unseen
    from (select session_key, laps_timed, unnest(range(1, least(laps_run, longest_race_laps()) + 1)) as lap_number from distances)
    where list_contains(laps_timed, lap_number) is not true
    group by all
),

-- In the position feed, no row means no change since the grid.
crossings as (
    select
        session_key, driver_number, lap_number, end_ms, cars_unseen,
        if(cars_unseen > 0 and end_ms < feed_until_ms, coalesce(
            list_max(list_filter(changes, lambda change: change.at_ms <= end_ms + feed_delay_ms())).position, grid_position
        ), null) as feed_position
    from windows
    left join distances using (session_key, driver_number)
    left join partial_laps using (session_key, lap_number)
    where is_placeable and not is_phantom_lap and end_ms is not null
),

-- The order at the line needs every car. Failing that the feed is used, down to where it differs from the cars that were timed.
ordered as (
    select
        session_key, driver_number, lap_number,
        row_number() over at_the_line as arrival,
        if(cars_unseen is null, arrival, feed_position) as position,
        cars_unseen is null or (
            feed_position - arrival between 0 and cars_unseen
            and feed_position > coalesce(lag(feed_position) over at_the_line, 0)
            and coalesce(feed_position < lead(feed_position) over at_the_line, true)
        ) is true as is_in_order,
        (end_ms - first(end_ms) over at_the_line) / 1000 as behind_first_s,
        (end_ms - lag(end_ms) over at_the_line) / 1000 as behind_previous_s
    from crossings
    window at_the_line as (partition by session_key, lap_number order by end_ms, driver_number)
),

placed as (
    select
        session_key, driver_number, lap_number,
        if(bool_and(is_in_order) over so_far, position, null) as running_position,
        if(first(is_in_order and position = 1) over so_far, behind_first_s, null) as gap_to_leader_s,
        if(lag(position) over so_far = running_position - 1, behind_previous_s, null) as interval_s
    from ordered
    window so_far as (partition by session_key, lap_number order by arrival)
)

select
    session_key, driver_number, lap_number, season, meeting_key, session_kind, lap_duration_s, is_pit_out_lap,
    is_mistimed_lap, is_phantom_lap, running_position, gap_to_leader_s, interval_s,
    source_lap as source_lap_number,
    to_timestamp(start_ms / 1000) as started_at,
    to_timestamp(end_ms / 1000) as ended_at,
    if(session_kind = 'qualifying', phase, null) as qualifying_phase
from windows
left join (select * rename (lap_number as source_lap) from silver.cleaned_laps) using (session_key, driver_number, source_lap)
left join entries using (session_key, driver_number)
left join placed using (session_key, driver_number, lap_number)
