with ends as (
    select
        session_key, driver_number, lap_number, mini_sector,
        max(distance_m) as to_m, max(elapsed_s) as ended_s, min(speed_kph) as min_speed_kph
    from gold.lap_traces
    group by all
),

times as (
    select
        *,
        lag(to_m, 1, 0) over lap as from_m,
        round(ended_s - lag(ended_s, 1, 0) over lap, 3) as duration_s
    from ends
    window lap as (partition by session_key, driver_number, lap_number order by mini_sector)
),

laps as (
    select * exclude (mini_sector) from gold.lap_traces where point_number = 0
)

-- A tie goes to the lower lap number.
select
    *,
    round(duration_s - first(duration_s) over by_time, 3) as gap_to_fastest_s,
    row_number() over by_time = 1 as is_fastest,
    first(driver_number) over by_time as fastest_driver_number,
    first(driver_code) over by_time as fastest_driver_code
from times
inner join laps using (session_key, driver_number, lap_number)
window by_time as (partition by session_key, mini_sector order by duration_s, lap_number, driver_number)
