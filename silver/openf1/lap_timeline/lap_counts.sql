-- One row for each car of a race. The result and race control count laps too, and what they count beyond the
-- timestamps is the remainder.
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
        nullif(arg_max(if(duration_ms is null, source_lap, 0), source_lap), 0) as untimed_last_lap
    from lap_intervals
    group by session_key, driver_number
)

select
    session_key, driver_number, trusts_timestamps, drifts_cancel,
    coalesce(
        coalesce(laps_credited - finishing_lap, if(is_dnf, last_real_lap - untimed_last_lap, null)) - timed_gain,
        flag_lap - max(lap_under_flag + timed_gain) over (partition by session_key),
        0
    ) as remainder
from tallies
left join entries using (session_key, driver_number)
left join session_clocks using (session_key)
