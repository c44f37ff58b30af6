with laps as (
    select * from silver.enriched_laps where is_valid_lap
),

rolling as (
    select
        session_key, driver_number, lap_number,
        round(avg(lap_duration_s::decimal(18, 3)) over (
            partition by session_key, driver_number order by lap_number rows between 4 preceding and current row
        ), 4) as rolling_avg_5lap_s
    from laps
)

select * from laps inner join rolling using (session_key, driver_number, lap_number)
