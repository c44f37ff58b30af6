-- Portable SQL: Spark runs the same text.
with constants as (
    select
        1000 as shortest_lap_ms, 300000 as longest_lap_ms, 60000 as minute_ms,
        98 as full_throttle_from_pct, 400 as longest_sample_ms
),

laps as (
    select
        season, meeting_key, session_key, meeting_name, session_name,
        driver_number, full_name, name_acronym, team_name, team_colour,
        race_ref, circuit_ref, driver_ref, driver_name, driver_code, constructor_ref,
        lap_number, lap_duration_s, is_clean_lap, is_legal_lap,
        epoch_ms(started_at) as start_ms,
        epoch_ms(ended_at) as end_ms
    from silver.enriched_laps
    cross join constants
    where epoch_ms(ended_at) - epoch_ms(started_at) between shortest_lap_ms and longest_lap_ms and not is_phantom_lap
),

offsets as (
    select 0 as n union all select 1 union all select 2 union all select 3 union all select 4 union all select 5
),

-- Joining on the minute as well leaves each sample one or two laps to test, not all of the driver's.
lap_minutes as (
    select
        session_key, driver_number, lap_number, start_ms, end_ms,
        cast(floor(start_ms / minute_ms) as bigint) + n as minute_number
    from laps
    cross join offsets
    cross join constants
    where (cast(floor(start_ms / minute_ms) as bigint) + n) * minute_ms < end_ms
),

samples as (
    select
        session_key, driver_number, speed_kph, throttle_pct, is_braking, is_drs_open,
        throttle_pct >= full_throttle_from_pct as is_full_throttle,
        epoch_ms(date) as at_ms,
        cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_telemetry
    cross join constants
),

totals as (
    select
        samples.session_key,
        samples.driver_number,
        lap_minutes.lap_number,
        count(*) as telemetry_samples,
        max(speed_kph) as top_speed_kph,
        min(speed_kph) as min_speed_kph,
        cast(sum(speed_kph) as double) / nullif(count(speed_kph), 0) as mean_speed,
        cast(count(case when is_full_throttle then 1 end) as double) / nullif(count(throttle_pct), 0) as throttle_share,
        cast(count(case when is_braking then 1 end) as double) / nullif(count(is_braking), 0) as braking_share,
        cast(count(case when is_drs_open then 1 end) as double) / nullif(count(is_drs_open), 0) as drs_share
    from samples
    inner join lap_minutes
        on samples.session_key = lap_minutes.session_key
        and samples.driver_number = lap_minutes.driver_number
        and samples.minute_number = lap_minutes.minute_number
    where samples.at_ms >= lap_minutes.start_ms and samples.at_ms < lap_minutes.end_ms
    group by samples.session_key, samples.driver_number, lap_minutes.lap_number
)

select
    laps.*,
    telemetry_samples,
    top_speed_kph,
    min_speed_kph,
    -- Engines round halves differently, but agree on floor.
    cast(floor(mean_speed * 10 + 0.5) as double) / 10 as avg_speed_kph,
    cast(floor(throttle_share * 1000 + 0.5) as double) / 10 as full_throttle_pct,
    cast(floor(braking_share * 1000 + 0.5) as double) / 10 as braking_pct,
    cast(floor(drs_share * 1000 + 0.5) as double) / 10 as drs_open_pct,
    case
        when telemetry_samples * longest_sample_ms >= end_ms - start_ms
            then floor(mean_speed * (end_ms - start_ms) / 3600 + 0.5)
    end as distance_m
from totals
cross join constants
inner join laps
    on totals.session_key = laps.session_key
    and totals.driver_number = laps.driver_number
    and totals.lap_number = laps.lap_number
