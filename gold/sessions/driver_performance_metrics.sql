with valid_laps as (
    select * from silver.enriched_laps where is_valid_lap
),

mistimed as (
    select distinct session_key, driver_number, true as has_mistimed_lap from silver.enriched_laps where is_mistimed_lap
),

per_driver as (
    select
        session_key,
        driver_number,
        any_value(columns('^(season|meeting_key|meeting_name|session_name|full_name|name_acronym|team_name|team_colour)$')),
        any_value(columns('^(race_ref|circuit_ref|driver_ref|driver_name|driver_code|constructor_ref)$')),
        min(lap_duration_s) as fastest_lap_s,
        -- Decimals add up the same in any order, so a rebuild gives the same digits.
        round(avg(lap_duration_s::decimal(18, 3)), 3) as avg_lap_time_s,
        round(median(lap_duration_s), 4) as median_lap_time_s,
        round(stddev_samp(lap_duration_s), 3) as lap_consistency_s,
        count(*) as total_valid_laps,
        min(lap_duration_s) filter (where is_legal_lap) as fastest_legal_lap_s,
        arg_min(lap_number, (lap_duration_s, lap_number)) filter (where is_legal_lap) as fastest_legal_lap_number,
        count(*) filter (where is_clean_lap) as clean_laps,
        round(avg(lap_duration_s::decimal(18, 3)) filter (where is_clean_lap), 3) as avg_clean_lap_s,
        round(median(lap_duration_s) filter (where is_clean_lap), 4) as median_clean_lap_s,
        round(stddev_samp(lap_duration_s) filter (where is_clean_lap), 3) as clean_consistency_s,
        max(st_speed_kph) as best_st_speed_kph
    from valid_laps
    group by session_key, driver_number
)

select
    per_driver.*,
    dense_rank() over (partition by session_key order by fastest_lap_s) as position_rank,
    if(fastest_legal_lap_s is not null, dense_rank() over (partition by session_key order by fastest_legal_lap_s), null)
        as legal_lap_rank,
    (list_contains(coverage.drivers_missing_laps, driver_number) or has_mistimed_lap) is true as is_missing_laps
from per_driver
left join mistimed using (session_key, driver_number)
left join gold.session_coverage as coverage using (session_key)
