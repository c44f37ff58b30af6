with laps as materialized (
    select session_key, driver_number, lap_number, lap_duration_s, compound, tyre_age_laps
    from silver.enriched_laps
    where session_kind = 'race' and is_clean_lap
),

-- Cars on the same lap share fuel load, weather and grip, provided that all are on slicks or all on wet tyres.
matched as (
    select
        session_key,
        driver_number,
        lap_number,
        coalesce(compound in ('INTERMEDIATE', 'WET'), false) as is_wet,
        ln(lap_duration_s) as log_time,
        log_time - median(log_time) over field as deficit,
        coalesce(tyre_age_laps - avg(tyre_age_laps) over field, 0) as extra_age
    from laps
    window field as (partition by session_key, lap_number, is_wet)
    qualify count(*) over field >= least_pace_cars()
),

centred as (
    select
        *,
        avg(deficit) over driver as driver_deficit,
        avg(extra_age) over driver as driver_age
    from matched
    window driver as (partition by session_key, driver_number)
),

-- What a lap of tyre age costs, from how each driver's own deficit moves with it.
wear as (
    select
        session_key,
        greatest(0, sum((extra_age - driver_age) * (deficit - driver_deficit)) / (sum((extra_age - driver_age) ** 2) + wear_damping()))
            as cost_per_lap
    from centred
    group by session_key
),

-- The benchmark is taken again without each car's own level, so that it does not move when fast cars pit or retire.
adjusted as (
    select
        session_key,
        driver_number,
        log_time - cost_per_lap * extra_age - median(
            log_time - driver_deficit - cost_per_lap * (extra_age - driver_age)
        ) over (partition by session_key, lap_number, is_wet) as deficit
    from centred
    inner join wear using (session_key)
),

per_driver as (
    select
        session_key,
        driver_number,
        count(*) as compared_laps,
        avg(deficit) as mean_deficit,
        stddev_samp(deficit) as spread,
        spread / sqrt(count(*)) as standard_error,
        if(
            compared_laps >= greatest(least_compared_laps(), least_compared_share() * max(count(*)) over (partition by session_key)),
            mean_deficit,
            null
        ) as pace
    from adjusted
    group by session_key, driver_number
),

totals as (
    select session_key, driver_number, count(*) as clean_laps, median(lap_duration_s) as median_s from laps group by all
),

typical as (
    select session_key, median(lap_duration_s) as typical_s from laps group by all
),

gaps as (
    select *, exp(pace - min(pace) over (partition by session_key)) - 1 as gap from per_driver
)

select
    entries.*,
    coalesce(clean_laps, 0) as clean_laps,
    coalesce(compared_laps, 0) as compared_laps,
    round(median_s, 4) as median_clean_lap_s,
    round(100 * gap, 3) as pace_gap_pct,
    round(typical_s * gap, 3) as pace_gap_s,
    if(gap is not null, round(100 * standard_error, 3), null) as pace_error_pct,
    if(gap is not null, round(typical_s * spread, 3), null) as consistency_s,
    if(gap is not null, dense_rank() over (partition by session_key order by pace_gap_pct), null) as pace_rank,
    list_contains(drivers_missing_laps, driver_number) is true as is_missing_laps
from silver.session_entries as entries
inner join typical using (session_key)
left join totals using (session_key, driver_number)
left join gaps using (session_key, driver_number)
left join gold.session_coverage using (session_key)
