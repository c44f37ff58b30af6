-- One row for each point of a lap, with the time and the car data there. A sector is stretched evenly over its points.
with sector_pairs as (
    select
        sample_pairs.lap_id, sector, at_ms, next_ms, speed_kph, next_kph, throttle_pct, next_throttle_pct,
        gear, is_braking, is_drs_open,
        case when sector = 1 then 0 else from_point + 1 end as first_point,
        to_point as last_point,
        from_point + (odometer - ticks - from_ticks) / (to_ticks - from_ticks) * (to_point - from_point) as at_point,
        from_point + (odometer - from_ticks) / (to_ticks - from_ticks) * (to_point - from_point) as next_point
    from sample_pairs
    inner join lap_sectors on sample_pairs.lap_id = lap_sectors.lap_id
    where odometer >= from_ticks and odometer - ticks <= to_ticks
),

point_passes as (
    select
        sector_pairs.*,
        unnest(generate_series(
            cast(greatest(ceil(at_point), first_point) as integer), cast(least(ceil(next_point) - 1, last_point) as integer)
        )) as point_number
    from sector_pairs
    where greatest(ceil(at_point), first_point) <= least(ceil(next_point) - 1, last_point)
),

-- With even acceleration, the square of the speed is linear in distance.
point_speeds as (
    select
        point_passes.*,
        (point_number - at_point) / (next_point - at_point) as way,
        sqrt(
            cast(speed_kph as double) * speed_kph + (cast(next_kph as double) * next_kph - cast(speed_kph as double) * speed_kph)
                * ((point_number - at_point) / (next_point - at_point))
        ) as point_kph
    from point_passes
)

select
    lap_id, point_number, sector, gear, is_braking, is_drs_open,
    floor(point_kph + 0.5) as speed_kph,
    floor(throttle_pct + (coalesce(next_throttle_pct, throttle_pct) - throttle_pct) * way + 0.5) as throttle_pct,
    cast(floor(
        at_ms + coalesce((next_ms - at_ms) * way * (speed_kph + next_kph) / nullif(speed_kph + point_kph, 0), 0) + 0.5
    ) as integer) as point_ms
from point_speeds
