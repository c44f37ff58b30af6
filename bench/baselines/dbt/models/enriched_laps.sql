with laps as (
    select * from {{ source('bronze', 'laps') }}
    qualify row_number() over (partition by session_key, driver_number, lap_number order by lap_duration) = 1
),

drivers as (
    select * from {{ source('bronze', 'drivers') }}
    qualify row_number() over (partition by session_key, driver_number order by team_name) = 1
)

select
    session_key,
    session_name,
    driver_number,
    full_name,
    team_name,
    lap_number,
    lap_duration as lap_duration_s,
    lap_duration >= 60 and not coalesce(is_pit_out_lap, false) as is_valid_lap
from laps
left join drivers using (session_key, driver_number)
left join {{ source('bronze', 'sessions') }} using (session_key)
