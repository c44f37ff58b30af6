-- One row for each car of a race, with the time that was added to its result and the time that it still owed.
with finishes as (
    select
        session_key, driver_number,
        duration_s - epoch(ended_at) as clock_offset_s,
        -- The official time, against when the car crossed the line, shows what was added. Penalties come in fives.
        clock_offset_s - median(clock_offset_s) over (partition by session_key) as delay_s,
        if(abs(delay_s - 5 * round(delay_s / 5)) < 1 and delay_s > -1, 5 * round(delay_s / 5), null) as timed_s
    from silver.session_entries
    inner join silver.lap_timeline using (session_key, driver_number)
    where lap_number = laps_completed and is_dnf is not true and session_entries.session_kind = 'race'
),

f1db_totals as (
    select race_ref, session_name, driver_ref, max(time_penalty_ms) / 1000 as time_penalty_s
    from silver.decided_results
    where season in (select season from silver.session_entries)
    group by all
),

debts as (
    select
        session_key, driver_number,
        sum(owed_s) as owed_s,
        list(penalty_s) filter (where is_served and kind = 'time') as served_s,
        bool_or(kind = 'disqualification') as has_black_flag
    from announced
    group by all
)

select
    session_key, driver_number, is_dsq, has_black_flag, has_result, served_s,
    position is not null as is_classified,
    session_name = 'Race' and session_key not in (select session_key from silver.pit_visits) as lacks_stops,
    coalesce(owed_s, 0) as total_owed_s,
    coalesce(timed_s, time_penalty_s) as added_s,
    -- F1DB sometimes gives more than the official time holds. A result with nothing added may only be out of date.
    if(time_penalty_s > 0, least(time_penalty_s, nullif(timed_s, 0)), 0) - total_owed_s as unannounced_s
from silver.session_entries
left join f1db_totals using (race_ref, session_name, driver_ref)
left join finishes using (session_key, driver_number)
left join debts using (session_key, driver_number)
where session_kind = 'race'
