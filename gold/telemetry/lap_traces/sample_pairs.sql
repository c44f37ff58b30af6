-- One row for each sample of a lap with the next one, and the distance driven by then. Between the two, speed is taken
-- to change evenly.
with car_data as (
    select car.*, cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_telemetry as car
    cross join constants
    where speed_kph >= 0
),

samples as (
    select
        lap_id, date, speed_kph, rpm, throttle_pct, gear, is_braking, is_drs_open,
        cast(epoch_ms(date) - start_ms as integer) as at_ms
    from car_data
    inner join lap_minutes using (session_key, driver_number, minute_number)
    where epoch_ms(date) between from_ms and to_ms
),

pairs as (
    select
        lap_id, at_ms, speed_kph, throttle_pct, gear, is_braking, is_drs_open,
        lead(at_ms) over lap as next_ms,
        lead(speed_kph) over lap as next_kph,
        lead(throttle_pct) over lap as next_throttle_pct,
        case when lead(rpm) over lap = rpm then rpm end as steady_rpm
    from samples
    window lap as (partition by lap_id order by date)
)

select
    pairs.*,
    (cast(speed_kph as double) + next_kph) * (next_ms - at_ms) as ticks,
    sum((cast(speed_kph as double) + next_kph) * (next_ms - at_ms)) over (
        partition by lap_id order by at_ms rows between unbounded preceding and current row
    ) as odometer
from pairs
where next_ms > at_ms
