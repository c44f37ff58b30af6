-- One row for each race lap, with the interval since the car's lap before began, measured in laps of the field.
-- If lap 5 starts two laps' time after lap 4, whose own time is usual, then `spanned` is 2, `explained` 1 and `gain` 1.
with field_laps as (
    select session_key, source_lap, median(duration_ms) as field_lap_ms from stated_laps where is_race group by all
),

lap_pairs as (
    select
        session_key, driver_number, source_lap, start_ms, duration_ms,
        source_lap - lag(source_lap, 1, 0) over car as stated_step,
        lag(source_lap) over car is null as is_first_row,
        lag(start_ms) over car as previous_start_ms,
        lag(duration_ms, 1, 0) over car as previous_duration_ms
    from dated_laps
    where is_race and not is_repeat
    window car as (partition by session_key, driver_number order by source_lap)
),

intervals as (
    select
        *,
        flag_ms - start_ms as to_flag_ms,
        to_flag_ms <= -2 * flag_delay_ms() is true as is_after_flag,
        (start_ms - if(is_first_row, race_start_ms, previous_start_ms)) / coalesce(field_lap_ms, race_lap_ms) as spanned,
        previous_duration_ms / coalesce(field_lap_ms, race_lap_ms) as explained,
        start_ms - previous_start_ms - previous_duration_ms as unexplained_ms
    from lap_pairs
    left join session_clocks using (session_key)
    left join field_laps using (session_key, source_lap)
)

select
    session_key, driver_number, source_lap, duration_ms, stated_step, to_flag_ms, is_after_flag,
    -- The laps that the interval has room for, beyond those that the numbers count.
    spanned + is_first_row::int - stated_step as surplus,
    -- How far the numbers should move: up if more time passed than the lap before took, since laps were lost in it,
    -- and down if a number was skipped while no time passed.
    case
        when is_after_flag then 0
        when abs(spanned - explained) < no_part_of_a_lap() then 1 - stated_step
        when stated_step = 1 and spanned - explained between part_of_a_lap() and most_laps_lost()
            then round(spanned - explained)::int
        else 0
    end as gain,
    -- Lap 1's time is only an estimate, so it shows neither an overlap nor a drift.
    explained - spanned > part_of_a_lap() and (source_lap > 2 or is_first_row) as is_overlapping,
    if(stated_step = 1 and source_lap > 2 and abs(unexplained_ms) > timing_slack_ms(), unexplained_ms, 0) as drift_ms
from intervals
