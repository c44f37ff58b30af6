with laps as not materialized (
    select *, lap_duration_s::decimal(18, 3) as exact_s from silver.enriched_laps where is_valid_lap
),

-- Lags cost a fraction of a moving frame.
rolling as (
    select
        session_key, driver_number, lap_number,
        round(list_avg([
            exact_s, lag(exact_s) over car, lag(exact_s, 2) over car, lag(exact_s, 3) over car, lag(exact_s, 4) over car
        ]), 4) as rolling_avg_5lap_s
    from laps
    window car as (partition by session_key, driver_number order by lap_number)
)

select * from laps inner join rolling using (session_key, driver_number, lap_number)
