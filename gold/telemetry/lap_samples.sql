-- Portable SQL: Spark runs the same text.
with constants as (
    select 60000 as minute_ms, 300000 as unfinished_lap_ms, 14400000 as longest_lap_ms
),

-- A lap ends no later than the next begins, so that no sample is in two.
laps as (
    select
        season, meeting_key, session_key, session_name, driver_number, lap_number,
        race_ref, circuit_ref, driver_ref, driver_name, driver_code, constructor_ref,
        epoch_ms(started_at) as start_ms,
        least(
            coalesce(epoch_ms(ended_at), epoch_ms(started_at) + unfinished_lap_ms),
            lead(epoch_ms(started_at)) over (partition by session_key, driver_number order by started_at, lap_number),
            epoch_ms(started_at) + longest_lap_ms
        ) as end_ms
    from silver.enriched_laps
    cross join constants
    where started_at is not null and not is_phantom_lap
),

-- Joining on the minute as well leaves each sample one or two laps to test, not all of the driver's.
lap_minutes as (
    select
        laps.*,
        unnest(generate_series(cast(floor(start_ms / minute_ms) as bigint), cast(floor(end_ms / minute_ms) as bigint)))
            as minute_number
    from laps
    cross join constants
    where end_ms > start_ms
),

samples as (
    select
        session_key, driver_number, date, speed_kph, rpm, gear, throttle_pct, is_braking, is_drs_open,
        cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_telemetry
    cross join constants
)

select *, cast(epoch_ms(date) - start_ms as double) / 1000 as elapsed_s
from samples
inner join lap_minutes using (session_key, driver_number, minute_number)
where epoch_ms(date) >= start_ms and epoch_ms(date) < end_ms
