with results as materialized (
    select
        * exclude (place, slot),
        nullif(place, 0) as position,
        nullif(slot, 0) as grid_position,
        source = 'openf1' as is_provisional
    from silver.decided_results
    where has_result and session_name <> 'Qualifying'
),

fastest_qualifiers as (
    select race_id, driver_id, true as qualified_first
    from silver.decided_results
    where session_name = 'Qualifying' and place = 1
),

-- Few columns, because every window below sorts them.
claims as (
    select
        race_id, session_name, driver_id, drive_number, result_id, season, race_date, is_provisional, is_start, is_relief,
        grid_position, position, position_order, points, laps_completed, race_time_ms, qualified_first,
        -- Without a car in the first slot, pole is the fastest qualifier's.
        case when grid_position = 1 then 1 when qualified_first and session_name = 'Race' then 2 end as pole_claim,
        -- Drivers who shared a car share its place in the list, which after those years is a fault.
        if(season <= last_season_of_shared_drives(), position_order, coalesce(result_id, driver_id)) as car,
        max(points) filter (position = 1) over (partition by race_id, session_name) as winner_points,
        points_factor(factors.amount, session_name, winner_points)
            * coalesce(points_of_era(season, session_name, winner_points)[position], 0) as due_points,
        ineligible.is_ruled is true as had_ineligible_cars
    from results
    left join (select race_id, round, race_date from silver.race_calendar) using (race_id)
    left join fastest_qualifiers using (race_id, driver_id)
    left join rulings_on('points_factor') as factors using (season, round)
    left join rulings_on('ineligible_cars') as ineligible using (season, round)
),

marks as (
    select
        race_id, session_name, driver_id, drive_number,
        coalesce(result_id, -100000 * season - row_number() over (
            partition by season, session_name, result_id is null
            order by race_date, race_id, position_order, is_relief, driver_id, drive_number
        )) as result_id,
        -- A relief driver is listed with the car's slot, but after the driver who started it.
        if(
            count(pole_claim) over session > 0,
            row_number() over (session order by pole_claim, qualified_first, is_relief, result_id, driver_id, drive_number) = 1,
            null
        ) as is_pole,
        is_start and count(*) filter (is_start) over listing > 1 as is_shared_drive,
        position is not null and min(car) over place <> max(car) over place
            or coalesce(season > last_season_of_shared_drives(), false)
                and count(*) filter (is_start) over (partition by race_id, session_name, driver_id) > 1
            or defies_times((race_id, session_name), laps_completed, position, race_time_ms, (driver_id, drive_number))
            as has_doubtful_place,
        -- A driver who changed cars in those years has the first slot on both rows.
        grid_position is not null and min(car) over slot <> max(car) over slot
            and not (season <= last_season_of_shared_drives() and count(distinct driver_id) over slot < count(*) over slot)
            as has_doubtful_grid,
        season is not null and not is_provisional and not had_ineligible_cars and coalesce(
            round(sum(points) over listing - due_points, 1) not between 0 and fastest_lap_point(season, session_name, position),
            false
        ) as has_doubtful_points
    from claims
    window
        session as (partition by race_id, session_name),
        listing as (partition by race_id, session_name, position_order),
        place as (partition by race_id, session_name, position),
        slot as (partition by race_id, session_name, grid_position)
),

-- A race that F1DB lacks has the engine that the team has had all season.
season_engines as (
    select season, constructor_id, min(engine_ref) as engine_ref, min(engine_name) as engine_name
    from results
    group by all
    having min(results.engine_ref) = max(results.engine_ref)
)

select
    results.* exclude (result_id, season, race_ref, race_name, has_result) replace (
        coalesce(results.engine_ref, usual.engine_ref) as engine_ref,
        coalesce(results.engine_name, usual.engine_name) as engine_name
    ),
    marks.* exclude (race_id, session_name, driver_id, drive_number),
    calendar.* exclude (race_id, is_provisional),
    drivers.driver_nationality,
    constructor_nationality,
    homes.country_code = listed.country_code as is_home_race
from results
left join marks using (race_id, session_name, driver_id, drive_number)
left join season_engines as usual using (season, constructor_id)
left join silver.race_calendar as calendar using (race_id)
left join recorded_drivers() as drivers using (driver_id)
left join recorded_constructors() using (constructor_id)
left join silver.f1db_drivers as homes using (driver_id)
left join silver.listed_races as listed using (race_id)
