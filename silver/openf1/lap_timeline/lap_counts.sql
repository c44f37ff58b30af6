-- One row for each car of a race. The result and race control count laps too, and what they count beyond the
-- timestamps is the remainder. Only a car that took the flag has an exact count. Another's laps may end before or on
-- the lap that it never completed, so it shares the field's remainder, as far as its result leaves room.
with tallies as (
    select
        session_key, driver_number,
        -- Laps that overlap show that the car's timestamps are astray, not its count.
        bool_or(is_overlapping) is not true as trusts_timestamps,
        if(trusts_timestamps, sum(gain), 0) as timed_gain,
        -- Timestamps that leave the lap times and come back to them were astray in between.
        abs(sum(drift_ms)) <= timing_slack_ms() as drifts_cancel,
        max(source_lap) filter (where to_flag_ms between -2 * flag_delay_ms() and duration_ms) as finishing_lap,
        max(source_lap) filter (where to_flag_ms between 0 and duration_ms) as lap_under_flag,
        max(source_lap) filter (where not is_after_flag) as last_lap,
        max(source_lap) filter (where duration_ms is not null) as last_timed_lap
    from lap_intervals
    group by session_key, driver_number
),

counts as (
    select
        *,
        -- Timed laps that end at the result's distance agree with it, wherever the flag's time falls.
        if(finishing_lap < last_timed_lap and last_timed_lap + timed_gain = laps_credited, 0, laps_credited - finishing_lap - timed_gain)
            as exact_remainder,
        if(last_lap <= last_timed_lap, laps_credited, last_real_lap) - last_lap - timed_gain as room,
        -- Where the laps are cut short, a car that crosses just ahead of the winner seems to take the flag.
        2 * count(finishing_lap) over race > count_if(is_dnf is not true) over race as reaches_flag,
        if(reaches_flag, coalesce(
            quantile_disc(exact_remainder, 0.5) over race, flag_lap - max(lap_under_flag + timed_gain) over race, 0
        ), 0) as field_remainder
    from tallies
    left join entries using (session_key, driver_number)
    left join session_clocks using (session_key)
    window race as (partition by session_key)
)

select
    session_key, driver_number, trusts_timestamps, drifts_cancel, field_remainder,
    coalesce(exact_remainder, least(field_remainder, room)) as remainder,
    (exact_remainder is null and room > remainder) is true as may_lack_a_lap
from counts
