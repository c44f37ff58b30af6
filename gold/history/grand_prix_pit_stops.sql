with stopped as (
    select
        race_id,
        driver_id,
        count(*) filter (not is_suspension) as stops,
        count(*) filter (is_suspension) as suspensions,
        min(lane_duration_ms) filter (not is_suspension) as fastest_lane_ms,
        sum(lane_duration_ms) filter (not is_suspension) as total_lane_ms
    from silver.pit_stops
    group by all
)

select
    stopped.*,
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
    if(fastest_lane_ms is null, null, dense_rank() over (partition by race_id order by fastest_lane_ms)) as lane_rank
from stopped
left join silver.listed_races using (race_id)
left join silver.drivers using (driver_id)
