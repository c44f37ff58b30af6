-- One row for each interval where a car may have lost count. `misfit` is how far its length is from holding the laps
-- that are sought, and null if it cannot hold them.
with field_intervals as (
    select session_key, source_lap, median(surplus) as field_surplus from lap_intervals group by all
)

select
    session_key, driver_number, source_lap, remainder,
    if(trusts_timestamps, gain, 0) as timed_gain,
    if(remainder = 0, (may_lack_a_lap and stated_step = 1)::int, remainder) as laps_sought,
    timed_gain + laps_sought as full_gain,
    -- A red flag or a safety car lengthens everyone's lap. That is no sign of a lost one, unless the field lacks one.
    surplus - if(field_remainder = 0 and gain = 0, field_surplus, 0) as spare_laps,
    if(
        laps_sought <> 0 and stated_step + full_gain >= 1
            and (full_gain = 0 or abs(spare_laps - full_gain) < if(gain = 0, worst_fit_laps(), 1 - no_part_of_a_lap())),
        -- A lap that the field lacks was most likely lost by all at once.
        abs(spare_laps - full_gain) + if(field_remainder = 0, 0, abs(field_surplus - full_gain)),
        null
    ) as misfit
from lap_intervals
left join lap_counts using (session_key, driver_number)
left join field_intervals using (session_key, source_lap)
where not is_after_flag and (gain <> 0 or spare_laps * sign(laps_sought) > no_part_of_a_lap())
