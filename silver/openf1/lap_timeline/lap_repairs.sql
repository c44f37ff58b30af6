-- One row for each lap from which a car's numbers or timestamps are to be moved, and by how much.
with odd_intervals as (
    select
        *,
        if(trusts_timestamps, gain, 0) as timed_gain,
        timed_gain + remainder as full_gain,
        abs(surplus - full_gain) as misfit
    from lap_intervals
    inner join lap_counts using (session_key, driver_number)
    where not is_after_flag and (gain <> 0 or abs(surplus) > part_of_a_lap())
),

-- The remainder goes to the interval whose length fits it best.
best_fits as (
    select session_key, driver_number, arg_min(source_lap, (misfit, source_lap)) as fitting_lap
    from odd_intervals
    where stated_step + full_gain >= 1 and (full_gain = 0 or misfit < 1 - if(gain = 0, part_of_a_lap(), no_part_of_a_lap()))
    group by all
)

select
    session_key, driver_number, source_lap,
    if(source_lap = fitting_lap, full_gain, timed_gain) as laps_gained,
    0 as drift_ms,
    remainder <> 0 and fitting_lap is null as is_unsettled
from odd_intervals
left join best_fits using (session_key, driver_number)
union all
select session_key, driver_number, source_lap, 0, drift_ms, false
from lap_intervals
inner join lap_counts using (session_key, driver_number)
where drift_ms <> 0 and drifts_cancel
