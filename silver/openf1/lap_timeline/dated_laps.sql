-- One row for each lap, with its most likely start, and whether it only repeats an earlier row.
with start_estimates as (
    select
        session_key, driver_number, source_lap, is_race, duration_ms, stated_ms,
        if(lag(source_lap) over car = source_lap - 1, lag(stated_ms + duration_ms) over car, null) as forward_ms,
        if(lead(source_lap) over car = source_lap + 1, lead(stated_ms) over car, null) - duration_ms as backward_ms,
        forward_ms = stated_ms + duration_ms and lag(stated_ms) over car = stated_ms as is_copy
    from stated_laps
    window car as (partition by session_key, driver_number order by source_lap)
),

-- Race laps follow each other without a pause, so the middle of three estimates outvotes one bad timestamp.
lap_starts as (
    select
        session_key, driver_number, source_lap, is_race, duration_ms,
        case
            when is_race and not is_copy and stated_ms + forward_ms + backward_ms is not null
                then greatest(least(stated_ms, forward_ms), least(greatest(stated_ms, forward_ms), backward_ms))
            when is_race and source_lap = 1 then coalesce(stated_ms, green_ms)
            else coalesce(stated_ms, backward_ms, forward_ms)
        end as start_ms
    from start_estimates
    left join session_clocks using (session_key)
)

select
    *,
    -- Outside races, laps through the garage can share a start without being the same lap.
    start_ms is not null and source_lap > min(source_lap) over (
        partition by session_key, driver_number, if(is_race, 0, coalesce(duration_ms, -source_lap))
        order by start_ms range between same_start_ms() preceding and same_start_ms() following
    ) as is_repeat
from lap_starts
