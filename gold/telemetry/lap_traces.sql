-- Portable SQL: Spark runs the same text. Only whole numbers are summed, so that no order or engine changes a digit.
-- Times are in ms from the lap's start. Lengths are in ticks: the sum of two speeds in km/h, times the ms between them.
with constants as (
    select
        7200 as ticks_per_m, 60000 as minute_ms, 300000 as longest_lap_ms,
        10 as point_spacing_m, 25 as mini_sectors, 3000 as most_points,
        -- A lap that starts this near the end of the one before follows on from it.
        400 as start_slack_ms,
        -- Speed is matched with the session's at this many stations, and the start moved by a share of the mismatch.
        200 as stations, 50 as race_trust_pct, 100 as other_trust_pct, 300 as longest_shift_ms, 1000000 as fine,
        -- Sound feeds pause for up to 1.4 s, and hold a speed for a few seconds at the end of a long straight.
        1500 as longest_pause_ms, 6000 as longest_steady_ms,
        2 as length_slack_pct, 1 as line_slack_pct,
        500 as location_slot_ms
),

timed as (
    select
        session_key, driver_number, lap_number, session_kind,
        epoch_ms(started_at) as stated_ms,
        cast(floor(lap_duration_s * 1000 + 0.5) as bigint) as lap_ms,
        case when not has_sector_mismatch
            then floor(coalesce(sector_1_s, lap_duration_s - sector_2_s - sector_3_s) * 1000 + 0.5)
        end as line_1_ms,
        case when not has_sector_mismatch
            then floor(coalesce(sector_1_s + sector_2_s, lap_duration_s - sector_3_s) * 1000 + 0.5)
        end as line_2_ms,
        -- A first lap starts on the grid, not at the line.
        not is_first_lap and (is_clean_lap or is_legal_lap and row_number() over (
            partition by session_key, driver_number, is_legal_lap order by lap_duration_s, lap_number
        ) = 1) as is_wanted
    from silver.enriched_laps
    where started_at is not null and not is_phantom_lap
),

linked as (
    select
        timed.*,
        case when abs(stated_ms - lag(stated_ms + lap_ms) over car) <= start_slack_ms then 0 else 1 end as starts_run,
        coalesce(lag(lap_ms) over car, 0) as previous_ms
    from timed
    cross join constants
    window car as (partition by session_key, driver_number order by lap_number)
),

runs as (
    select linked.*, sum(starts_run) over car as run, cast(sum(previous_ms) over car as bigint) as driven_ms
    from linked
    window car as (partition by session_key, driver_number order by lap_number)
),

-- A stated start is off by 0.1 s or so, but lap times are exact, so each lap of a run also dates its neighbours.
dated as (
    select
        runs.*,
        driven_ms + cast(floor(
            cast(sum(stated_ms - driven_ms) over neighbours as double) / count(*) over neighbours
        ) as bigint) as start_ms
    from runs
    window neighbours as (
        partition by session_key, driver_number, run order by lap_number rows between 8 preceding and 8 following
    )
),

laps as materialized (
    select
        cast(row_number() over (order by session_key, driver_number, lap_number) as integer) as lap_id,
        session_key, driver_number, lap_number, start_ms, lap_ms, line_1_ms, line_2_ms,
        case when session_kind = 'race' then race_trust_pct else other_trust_pct end as trust_pct,
        start_ms - longest_shift_ms - longest_pause_ms as from_ms,
        start_ms + lap_ms + longest_shift_ms + longest_pause_ms as to_ms
    from dated
    cross join constants
    where is_wanted and lap_ms between 1 and longest_lap_ms
),

-- Joining on the minute as well leaves each sample one or two laps to test, not all of the driver's.
lap_minutes as (
    select
        lap_id, session_key, driver_number, start_ms, lap_ms, from_ms, to_ms,
        unnest(generate_series(cast(floor(from_ms / minute_ms) as bigint), cast(floor(to_ms / minute_ms) as bigint)))
            as minute_number
    from laps
    cross join constants
),

car_data as (
    select car.*, cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_telemetry as car
    cross join constants
    where speed_kph >= 0
),

samples as (
    select
        lap_id, date, speed_kph, rpm, throttle_pct, gear, is_braking, is_drs_open,
        cast(lap_ms as integer) as lap_ms,
        cast(epoch_ms(date) - start_ms as integer) as at_ms
    from car_data
    inner join lap_minutes using (session_key, driver_number, minute_number)
    where epoch_ms(date) between from_ms and to_ms
),

pairs as (
    select
        samples.*,
        lead(at_ms) over lap as next_ms,
        lead(speed_kph) over lap as next_kph,
        lead(throttle_pct) over lap as next_throttle_pct,
        lead(rpm) over lap as next_rpm
    from samples
    window lap as (partition by lap_id order by date)
),

-- From one sample to the next, speed is taken to change evenly.
steps as materialized (
    select
        lap_id, lap_ms, at_ms, next_ms, speed_kph, next_kph, throttle_pct, next_throttle_pct, gear, is_braking, is_drs_open,
        (cast(speed_kph as double) + next_kph) * (next_ms - at_ms) as ticks,
        sum((cast(speed_kph as double) + next_kph) * (next_ms - at_ms)) over so_far as odometer,
        max(case when next_kph <> speed_kph then next_ms end) over so_far as speed_moved_ms,
        max(case when next_kph <> speed_kph or coalesce(next_rpm <> rpm, true) then next_ms end) over so_far as feed_moved_ms
    from pairs
    where next_ms > at_ms
    window so_far as (partition by lap_id order by at_ms rows between unbounded preceding and current row)
),

-- The laps in which the car keeps moving, and its samples neither pause nor freeze.
unbroken as (
    select
        lap_id,
        max(case when at_ms <= 0 and next_ms > 0 then speed_kph end) as start_kph,
        floor(max(case when at_ms <= 0 then odometer - ticks * greatest(next_ms, 0) / (next_ms - at_ms) end)) as start_ticks,
        floor(max(case when at_ms <= lap_ms then odometer - ticks * greatest(next_ms - lap_ms, 0) / (next_ms - at_ms) end))
            as end_ticks
    from steps
    cross join constants
    where next_ms > -longest_shift_ms and at_ms <= lap_ms + longest_shift_ms
    group by lap_id
    having min(at_ms + longest_shift_ms) <= 0
        and max(next_ms - lap_ms - longest_shift_ms) > 0
        and min(ticks) > 0
        and max(next_ms - at_ms - longest_pause_ms) <= 0
        and max(next_ms - coalesce(feed_moved_ms, 0) - longest_pause_ms) <= 0
        and max(next_ms - coalesce(speed_moved_ms, 0) - longest_steady_ms) <= 0
),

measured as (
    select
        laps.*, start_kph, start_ticks,
        end_ticks - start_ticks as lap_ticks,
        median(end_ticks - start_ticks) over (partition by session_key) as usual_ticks
    from unbroken
    inner join laps on unbroken.lap_id = laps.lap_id
    where end_ticks > start_ticks
),

sound as materialized (
    select measured.*, lap_ticks / stations as station_ticks
    from measured
    cross join constants
    where abs(lap_ticks - usual_ticks) * 100 <= usual_ticks * length_slack_pct
),

station_steps as (
    select
        steps.lap_id, session_key, speed_kph, next_kph,
        (odometer - ticks - start_ticks) / station_ticks as from_station,
        (odometer - start_ticks) / station_ticks as to_station
    from steps
    inner join sound on steps.lap_id = sound.lap_id
),

station_passes as (
    select
        station_steps.*,
        unnest(generate_series(cast(ceil(from_station) as integer), cast(ceil(to_station) as integer) - 1)) as station
    from station_steps
    where ceil(to_station) > ceil(from_station)
),

station_speeds as materialized (
    select
        lap_id, session_key, station,
        floor(fine * (speed_kph + (next_kph - speed_kph) * (station - from_station) / (to_station - from_station))) as speed
    from station_passes
    cross join constants
    where station between 0 and stations
),

usual_speeds as (
    select session_key, station, sum(speed) / count(*) as usual_speed from station_speeds group by session_key, station
),

slopes as (
    select
        usual_speeds.*,
        ((lead(usual_speed) over lap) - lag(usual_speed) over lap) / (2 * usual_speed) as slope
    from usual_speeds
    where usual_speed > 0
    window lap as (partition by session_key order by station)
),

-- A lap that is dated too late meets every corner early. Least squares on the ratio of the speeds says by how much.
mismatches as (
    select
        lap_id,
        sum(floor(fine * slope * (speed / usual_speed - 1) + 0.5)) / nullif(sum(floor(fine * slope * slope + 0.5)), 0)
            as stations_early
    from station_speeds
    inner join slopes on station_speeds.session_key = slopes.session_key and station_speeds.station = slopes.station
    cross join constants
    group by lap_id
),

aligned as materialized (
    select
        sound.*,
        greatest(-longest_shift_ms, least(longest_shift_ms, coalesce(
            floor(-stations_early * station_ticks / nullif(2 * start_kph, 0) * trust_pct / 100 + 0.5), 0
        ))) as shift_ms
    from sound
    inner join mismatches on sound.lap_id = mismatches.lap_id
    cross join constants
),

line_numbers as (
    select 0 as line union all select 1 union all select 2 union all select 3
),

line_times as (
    select
        lap_id, line,
        shift_ms + case line when 0 then 0 when 1 then line_1_ms when 2 then line_2_ms else lap_ms end as line_ms
    from aligned
    cross join line_numbers
),

crossings as (
    select
        steps.lap_id, line,
        odometer - ticks
            + (line_ms - at_ms) * (2 * speed_kph + (next_kph - speed_kph) * (line_ms - at_ms) / (next_ms - at_ms)) as line_ticks
    from steps
    inner join line_times on steps.lap_id = line_times.lap_id
    where at_ms <= line_ms and line_ms < next_ms
),

lap_crossings as (
    select
        lap_id,
        max(case when line = 0 then line_ticks end) as ticks_0,
        max(case when line = 1 then line_ticks end) as ticks_1,
        max(case when line = 2 then line_ticks end) as ticks_2,
        max(case when line = 3 then line_ticks end) as ticks_3
    from crossings
    group by lap_id
),

shares as materialized (
    select
        lap_crossings.*, session_key, driver_number, lap_number, lap_ms, line_1_ms, line_2_ms, shift_ms, usual_ticks,
        floor(fine * (ticks_1 - ticks_0) / (ticks_3 - ticks_0)) as share_1,
        floor(fine * (ticks_2 - ticks_0) / (ticks_3 - ticks_0)) as share_2
    from lap_crossings
    inner join aligned on lap_crossings.lap_id = aligned.lap_id
    cross join constants
    where ticks_3 > ticks_0
),

usual_shares as (
    select
        session_key,
        floor(max(usual_ticks / ticks_per_m) + 0.5) as length_m,
        floor(max(usual_ticks / ticks_per_m / point_spacing_m) + 0.5) as point_3,
        median(share_1) / max(fine) as usual_1,
        median(share_2) / max(fine) as usual_2
    from shares
    cross join constants
    group by session_key
),

sectored as (
    select
        usual_shares.*,
        coalesce(usual_1 * point_3 >= 1 and (usual_2 - usual_1) * point_3 >= 1 and (1 - usual_2) * point_3 >= 1, false)
            as has_sectors
    from usual_shares
    cross join constants
    where point_3 between mini_sectors and most_points
),

-- The points are the session's, and one falls on each timing line. Without sector times, thirds stand in for the lines.
circuits as (
    select
        session_key, length_m, point_3, has_sectors,
        case when has_sectors then usual_1 else 1 / 3 end as usual_1,
        case when has_sectors then usual_2 else 2 / 3 end as usual_2,
        floor(case when has_sectors then usual_1 else 1 / 3 end * point_3 + 0.5) as point_1,
        floor(case when has_sectors then usual_2 else 2 / 3 end * point_3 + 0.5) as point_2
    from sectored
),

-- A sector time that puts its line far from where the other laps have it is wrong, and pins nothing.
judged as (
    select
        shares.*, length_m, has_sectors, usual_1, usual_2, point_1, point_2, point_3,
        coalesce(has_sectors and abs(share_1 / fine - usual_1) * 100 <= line_slack_pct, false) as is_pinned_1,
        coalesce(has_sectors and abs(share_2 / fine - usual_2) * 100 <= line_slack_pct, false) as is_pinned_2
    from shares
    inner join circuits on shares.session_key = circuits.session_key
    cross join constants
),

pinned as materialized (
    select
        lap_id, session_key, driver_number, lap_number, shift_ms, length_m, has_sectors, point_1, point_2, point_3,
        ticks_0, ticks_3,
        case when is_pinned_1 then ticks_1 else ticks_0 + usual_1 * (ticks_3 - ticks_0) end as ticks_1,
        case when is_pinned_2 then ticks_2 else ticks_0 + usual_2 * (ticks_3 - ticks_0) end as ticks_2,
        is_pinned_1 and is_pinned_2 as has_sector_times
    from judged
),

-- Each sector of each lap is stretched evenly over the session's points.
sectors as (
    select
        lap_id, shift_ms,
        line as sector,
        case line when 1 then ticks_0 when 2 then ticks_1 else ticks_2 end as from_ticks,
        case line when 1 then ticks_1 when 2 then ticks_2 else ticks_3 end as to_ticks,
        case line when 1 then 0 when 2 then point_1 else point_2 end as from_point,
        case line when 1 then point_1 when 2 then point_2 else point_3 end as to_point
    from pinned
    cross join line_numbers
    where line > 0 and ticks_0 < ticks_1 and ticks_1 < ticks_2 and ticks_2 < ticks_3
),

sector_steps as (
    select
        steps.lap_id, sector, shift_ms, at_ms, next_ms, speed_kph, next_kph, throttle_pct, next_throttle_pct,
        gear, is_braking, is_drs_open,
        case when sector = 1 then 0 else from_point + 1 end as first_point,
        to_point as last_point,
        from_point + (odometer - ticks - from_ticks) / (to_ticks - from_ticks) * (to_point - from_point) as at_point,
        from_point + (odometer - from_ticks) / (to_ticks - from_ticks) * (to_point - from_point) as next_point
    from steps
    inner join sectors on steps.lap_id = sectors.lap_id
    where odometer >= from_ticks and odometer - ticks <= to_ticks
),

passes as (
    select
        sector_steps.*,
        unnest(generate_series(
            cast(greatest(ceil(at_point), first_point) as integer), cast(least(ceil(next_point) - 1, last_point) as integer)
        )) as point_number
    from sector_steps
    where greatest(ceil(at_point), first_point) <= least(ceil(next_point) - 1, last_point)
),

-- With even acceleration, the square of the speed is linear in distance.
speeds as (
    select
        passes.*,
        (point_number - at_point) / (next_point - at_point) as way,
        sqrt(
            cast(speed_kph as double) * speed_kph + (cast(next_kph as double) * next_kph - cast(speed_kph as double) * speed_kph)
                * ((point_number - at_point) / (next_point - at_point))
        ) as point_kph
    from passes
),

points as (
    select
        lap_id, point_number, sector, shift_ms, point_kph, gear, is_braking, is_drs_open,
        throttle_pct + (coalesce(next_throttle_pct, throttle_pct) - throttle_pct) * way as point_throttle_pct,
        cast(floor(
            at_ms + coalesce((next_ms - at_ms) * way * (speed_kph + next_kph) / nullif(speed_kph + point_kph, 0), 0) + 0.5
        ) as integer) as point_ms
    from speeds
),

-- The feed gives 0, 0 for a car that it cannot place.
locations as (
    select car.*, cast(floor(epoch_ms(date) / minute_ms) as bigint) as minute_number
    from silver.cleaned_location as car
    cross join constants
    where (x <> 0 or y <> 0) and x is not null and y is not null
),

fixes as (
    select lap_id, date, x, y, cast(epoch_ms(date) - start_ms as integer) as fix_ms
    from locations
    inner join lap_minutes using (session_key, driver_number, minute_number)
    where epoch_ms(date) between from_ms and to_ms
),

moves as (
    select fixes.*, lead(fix_ms) over lap as next_fix_ms, lead(x) over lap as next_x, lead(y) over lap as next_y
    from fixes
    window lap as (partition by lap_id order by date)
),

move_slots as (
    select
        lap_id, fix_ms, next_fix_ms, x, y, next_x, next_y,
        unnest(generate_series(
            cast(floor(fix_ms / location_slot_ms) as integer), cast(floor(next_fix_ms / location_slot_ms) as integer)
        )) as slot
    from moves
    cross join constants
    where next_fix_ms - fix_ms between 1 and longest_pause_ms
),

located as (
    select
        points.*,
        floor(x + (cast(next_x as double) - x) * (point_ms - fix_ms) / (next_fix_ms - fix_ms) + 0.5) as x,
        floor(y + (cast(next_y as double) - y) * (point_ms - fix_ms) / (next_fix_ms - fix_ms) + 0.5) as y
    from points
    cross join constants
    left join move_slots
        on points.lap_id = move_slots.lap_id
        and cast(floor(point_ms / location_slot_ms) as integer) = slot
        and point_ms >= fix_ms and point_ms < next_fix_ms
),

labelled as (
    select
        lap_id, length_m, point_3, has_sectors, has_sector_times, mini_sectors,
        season, meeting_key, pinned.session_key, session_name, pinned.driver_number, pinned.lap_number,
        race_ref, circuit_ref, driver_ref, driver_name, driver_code, constructor_ref, is_clean_lap
    from pinned
    cross join constants
    inner join silver.enriched_laps as entry
        on pinned.session_key = entry.session_key
        and pinned.driver_number = entry.driver_number
        and pinned.lap_number = entry.lap_number
)

select
    labelled.*, point_number, gear, is_braking, is_drs_open, x, y,
    cast(floor(length_m * point_number / point_3 * 10 + 0.5) as double) / 10 as distance_m,
    cast(point_ms - shift_ms as double) / 1000 as elapsed_s,
    case when has_sectors then sector end as sector,
    greatest(1, ceil(point_number * mini_sectors / point_3)) as mini_sector,
    floor(point_kph + 0.5) as speed_kph,
    floor(point_throttle_pct + 0.5) as throttle_pct
from located
inner join labelled on located.lap_id = labelled.lap_id
