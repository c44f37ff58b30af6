-- One row for each session with laps: when the race started and ended, or when Q2 and Q3 began.
with signals as (
    select
        session_key, flag, lap_number, qualifying_phase,
        epoch_ms(date) as at_ms,
        coalesce(flag = 'GREEN' or message = 'SESSION STARTED', false) as is_start,
        -- A phase starts with the first green light after the one before has ended. A restart is no new phase.
        is_start and not lag(is_start) over (partition by session_key order by at_ms, is_start, qualifying_phase, message_id)
            as starts_phase
    from silver.cleaned_race_control
    where date is not null and (
        flag in ('GREEN', 'CHEQUERED')
        or regexp_matches(message, '^(SESSION (STARTED|FINISHED)|S?Q[12] WILL NOT BE RESUMED|S?Q[23] WILL START)')
    )
),

session_signals as (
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

session_laps as (
    select
        session_key,
        count(stated_ms) > 0 as is_dated,
        median(duration_ms) as race_lap_ms,
        max(winning_ms) as winning_ms,
        list(stated_ms) filter (where source_lap = 1) as first_starts_ms
    from stated_laps
    group by session_key
)

select
    session_key, flag_lap, q2_ms, race_lap_ms,
    session_signals.session_key is not null as has_signals,
    -- A green light is sometimes given twice.
    coalesce(stated_q3_ms, list_filter(greens_ms, lambda ms: ms > greens_ms[1] + shortest_phase_ms())[1]) as q3_ms,
    if(is_dated, lights_out_ms, null) as green_ms,
    list_aggregate(
        list_transform(first_starts_ms, lambda ms: coalesce(ms, green_ms)), 'quantile_disc', first_away_share()
    ) as away_ms,
    -- With the start's own green light lost, the last one is from when the cars went to the grid.
    if(away_ms - green_ms not between 0 and most_laps_lost() * race_lap_ms, away_ms, coalesce(green_ms, away_ms))
        as race_start_ms,
    coalesce(chequered_ms, race_start_ms + winning_ms) - flag_delay_ms() as flag_ms
from session_laps
left join session_signals using (session_key)
