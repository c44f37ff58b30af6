with valid_laps as (
    select * from silver.enriched_laps where is_valid_lap
),

per_driver as (
    select
        session_key,
        driver_number,
        any_value(columns('^(season|meeting_key|meeting_name|session_name|full_name|name_acronym|team_name|team_colour)$')),
        min(lap_duration_s) as fastest_lap_s,
        -- Decimals add up the same in any order, so a rebuild gives the same digits.
        round(avg(lap_duration_s::decimal(18, 3)), 3) as avg_lap_time_s,
        round(median(lap_duration_s), 4) as median_lap_time_s,
        round(stddev_samp(lap_duration_s), 3) as lap_consistency_s,
        count(*) as total_valid_laps
    from valid_laps
    group by session_key, driver_number
)

select *, dense_rank() over (partition by session_key order by fastest_lap_s) as position_rank
from per_driver
