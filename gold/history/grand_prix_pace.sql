with constants as (
    select 1.07 as slowest_racing_lap, 0.75 as least_distance
),

all_laps as (
    select
        race_id,
        driver_id,
        count(*) as laps_timed,
        count(*) filter (running_position = 1) as laps_led,
        min(lap_duration_ms) as fastest_lap_ms,
        median(lap_duration_ms) as median_lap_ms
    from silver.lap_times
    group by all
),

-- The history has no flags, so a lap's own time has to tell a stop or a safety car from racing.
racing_laps as (
    select
        race_id,
        driver_id,
        count(*) as racing_laps,
        round(avg(lap_duration_ms)) as avg_racing_lap_ms,
        -- From whole-number sums, which come out the same in any order.
        round(sqrt(
            (racing_laps * sum(lap_duration_ms::bigint * lap_duration_ms) - sum(lap_duration_ms) * sum(lap_duration_ms))
            / nullif(racing_laps * (racing_laps - 1), 0)
        )) as lap_consistency_ms
    from silver.lap_times
    join all_laps using (race_id, driver_id)
    cross join constants
    where lap_number > 1 and lap_duration_ms <= slowest_racing_lap * median_lap_ms
    group by race_id, driver_id
),

comparable as (
    select
        *,
        if(laps_timed >= least_distance * max(laps_timed) over (partition by race_id), median_lap_ms, null) as pace_ms
    from all_laps
    cross join constants
    left join racing_laps using (race_id, driver_id)
)

select
    comparable.* replace (coalesce(racing_laps, 0) as racing_laps),
    season,
    round,
    race_date,
    race_name,
    race_ref,
    circuit_ref,
    full_name,
    driver_ref,
    full_name as driver_name,
    name_acronym as driver_code,
    round(100 * (pace_ms / min(pace_ms) over (partition by race_id) - 1), 3) as median_gap_pct,
    if(pace_ms is null, null, dense_rank() over (partition by race_id order by pace_ms)) as median_rank
from comparable
left join silver.listed_races using (race_id)
left join silver.drivers using (driver_id)
