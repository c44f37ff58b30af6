-- One row for each location of a lap with the next one, unless the feed pauses between them.
with locations as (
    select car.*, cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_location as car
    cross join constants
    -- The feed gives 0, 0 for a car that it cannot place.
    where (x <> 0 or y <> 0) and x is not null and y is not null
),

fixes as (
    select lap_id, date, x, y, cast(epoch_ms(date) - start_ms as integer) as fix_ms
    from locations
    inner join lap_minutes using (session_key, driver_number, minute_number)
    where epoch_ms(date) between from_ms and to_ms
),

pairs as (
    select lap_id, fix_ms, x, y, lead(fix_ms) over lap as next_fix_ms, lead(x) over lap as next_x, lead(y) over lap as next_y
    from fixes
    window lap as (partition by lap_id order by date)
)

select pairs.*
from pairs
cross join constants
where next_fix_ms - fix_ms between 1 and longest_pause_ms
