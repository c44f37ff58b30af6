-- One row for each lap from which a car's numbers or timestamps are to be moved, or its numbers doubted.
-- Numbers move only if the car's count then agrees: the remainder must be 0, or go to the interval that fits it best.
with fits as (
    select
        *,
        arg_min(source_lap, (misfit, source_lap)) filter (where misfit is not null) over car as best_lap,
        misfit <= min(misfit) over car + rival_fit_laps() as is_likely
    from odd_intervals
    window car as (partition by session_key, driver_number)
)

select
    session_key, driver_number, source_lap,
    case
        when remainder = 0 then timed_gain
        when best_lap is null then 0
        else if(source_lap = best_lap, full_gain, timed_gain)
    end as laps_gained,
    0 as drift_ms,
    case
        -- The result allows a lost lap, but nothing tells it from a slow one.
        when remainder = 0 then bool_or(is_likely) over so_far
        when best_lap is null then true
        -- Between two intervals that fit alike, the number is a guess.
        else bool_or(is_likely) over so_far and source_lap < max(source_lap) filter (where is_likely) over car
    end is true as is_doubted
from fits
window
    car as (partition by session_key, driver_number),
    so_far as (car order by source_lap)
union all
select session_key, driver_number, source_lap, 0, drift_ms, null
from lap_intervals
inner join lap_counts using (session_key, driver_number)
where drift_ms <> 0 and drifts_cancel
