-- Spark has no as-of join, so a point finds its pair of locations by the slot of time that both are in.
with location_slots as (
    select
        location_pairs.*,
        unnest(generate_series(
            cast(floor(fix_ms / location_slot_ms) as integer), cast(floor(next_fix_ms / location_slot_ms) as integer)
        )) as slot
    from location_pairs
    cross join constants
),

located_points as (
    select
        lap_points.*,
        floor(x + (cast(next_x as double) - x) * (point_ms - fix_ms) / (next_fix_ms - fix_ms) + 0.5) as x,
        floor(y + (cast(next_y as double) - y) * (point_ms - fix_ms) / (next_fix_ms - fix_ms) + 0.5) as y
    from lap_points
    cross join constants
    left join location_slots
        on lap_points.lap_id = location_slots.lap_id
        and cast(floor(point_ms / location_slot_ms) as integer) = slot
        and point_ms >= fix_ms and point_ms < next_fix_ms
),

lap_labels as (
    select
        lap_id, shift_ms, length_m, point_3, has_sectors, has_sector_times, mini_sectors,
        season, meeting_key, session_key, session_name, driver_number, lap_number,
        race_ref, circuit_ref, driver_ref, driver_name, driver_code, constructor_ref, is_clean_lap
    from lap_sectors
    inner join wanted_laps using (lap_id)
    inner join circuits using (session_key)
    inner join silver.enriched_laps using (session_key, driver_number, lap_number)
    cross join constants
    where sector = 1
)

select
    lap_labels.*, point_number, speed_kph, throttle_pct, gear, is_braking, is_drs_open, x, y,
    cast(floor(length_m * point_number / point_3 * 10 + 0.5) as double) / 10 as distance_m,
    cast(point_ms - shift_ms as double) / 1000 as elapsed_s,
    case when has_sectors then sector end as sector,
    greatest(1, ceil(point_number * mini_sectors / point_3)) as mini_sector
from located_points
inner join lap_labels on located_points.lap_id = lap_labels.lap_id
