select
    session_key,
    driver_number,
    full_name,
    team_name,
    min(lap_duration_s) as fastest_lap_s,
    avg(lap_duration_s) as avg_lap_time_s,
    median(lap_duration_s) as median_lap_time_s,
    stddev_samp(lap_duration_s) as lap_consistency_s,
    count(*) as total_valid_laps,
    dense_rank() over (partition by session_key order by min(lap_duration_s)) as position_rank
from {{ ref('enriched_laps') }}
where is_valid_lap
group by session_key, driver_number, full_name, team_name
