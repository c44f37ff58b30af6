-- Car data from just before the lap gives its first point a speed.
with constants as (
    select 2 as lead_in_s
),

located as (
    select distinct session_key, driver_number from silver.cleaned_location
),

fastest as (
    select laps.*
    from gold.lap_telemetry as summary
    inner join silver.enriched_laps as laps using (session_key, driver_number, lap_number)
    inner join located using (session_key, driver_number)
    where laps.is_legal_lap and not laps.has_sector_mismatch and summary.distance_m is not null
    qualify row_number() over (partition by session_key order by laps.lap_duration_s, driver_number, lap_number) = 1
),

points as (
    select fastest.*, location.date, location.x, location.y, location.z
    from fastest
    inner join silver.cleaned_location as location using (session_key, driver_number)
    where location.date between fastest.started_at and fastest.ended_at and (location.x <> 0 or location.y <> 0)
),

car as (
    select telemetry.*
    from fastest
    inner join silver.cleaned_telemetry as telemetry using (session_key, driver_number)
    cross join constants
    where epoch(telemetry.date) between epoch(fastest.started_at) - lead_in_s and epoch(fastest.ended_at)
)

select
    points.*,
    row_number() over (partition by points.session_key order by points.date) as point_number,
    round(epoch(points.date) - epoch(points.started_at), 3) as elapsed_s,
    car.speed_kph,
    car.gear,
    car.throttle_pct,
    car.is_braking,
    car.is_drs_open
from points
asof left join car on points.session_key = car.session_key and points.date >= car.date
