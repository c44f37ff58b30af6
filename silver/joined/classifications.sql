with results as (
    select 'Race' as session_name, false as is_provisional, * from silver.results
    union all by name
    select 'Sprint' as session_name, false as is_provisional, * from silver.sprint_results
    union all by name
    select
        'Race' as session_name,
        true as is_provisional,
        * exclude (season, round, race_date, race_name, qualifying_position)
    from silver.provisional_entries
    where position_order is not null
    union all by name
    select
        'Sprint' as session_name,
        true as is_provisional,
        columns('^(race_id|driver_.*|constructor_.*)$'),
        sprint_position as position,
        sprint_position as position_order,
        sprint_points as points
    from silver.provisional_entries
    where sprint_position is not null
),

fastest_qualifiers as (
    select race_id, driver_id, true as qualified_first from silver.qualifying where qualifying_position = 1
    union
    select race_id, driver_id, true from silver.provisional_entries where qualifying_position = 1
),

named as (
    select
        results.* replace (
            coalesce(drivers.driver_ref, results.driver_ref) as driver_ref,
            coalesce(drivers.full_name, results.driver_name) as driver_name,
            coalesce(drivers.full_name, results.driver_name) as full_name,
            coalesce(drivers.name_acronym, results.driver_code) as driver_code,
            coalesce(constructors.constructor_ref, results.constructor_ref) as constructor_ref,
            coalesce(constructors.constructor_name, results.constructor_name) as constructor_name,
            coalesce(status.status, results.status) as status
        ),
        calendar.* exclude (race_id, is_provisional),
        driver_nationality,
        constructor_nationality,
        qualified_first
    from results
    join silver.race_calendar as calendar using (race_id)
    left join fastest_qualifiers using (race_id, driver_id)
    left join silver.drivers using (driver_id)
    left join silver.constructors using (constructor_id)
    left join silver.status using (status_id)
),

-- Without a car in the first slot, pole is the fastest qualifier's. A relief driver is listed with the car's slot,
-- but after the driver who started it.
claims as (
    select
        named.*,
        case when grid_position = 1 then 1 when qualified_first and session_name = 'Race' then 2 end as pole_claim,
        -- Drivers who shared a car share its place in the list, which after those years is a fault.
        if(season <= last_season_of_shared_drives(), position_order, coalesce(result_id, driver_id)) as car,
        max(points) filter (position = 1) over (partition by race_id, session_name) as winner_points,
        points_factor(factors.amount, session_name, winner_points)
            * coalesce(points_of_era(season, session_name, winner_points)[position], 0) as due_points,
        ineligible.is_ruled is true as had_ineligible_cars
    from named
    left join rulings_on('points_factor') as factors using (season, round)
    left join rulings_on('ineligible_cars') as ineligible using (season, round)
)

select
    * replace (
        coalesce(result_id, -100000 * season - row_number() over (
            partition by season, session_name, is_provisional order by race_date, race_id, position_order
        )) as result_id
    ),
    if(
        count(pole_claim) over session > 0,
        row_number() over (session order by pole_claim, qualified_first, result_id, position_order) = 1,
        null
    ) as is_pole,
    is_start and count(*) filter (is_start) over listing > 1 as is_shared_drive,
    position is not null and min(car) over place <> max(car) over place
        or coalesce(season > last_season_of_shared_drives(), false)
            and count(*) filter (is_start) over (partition by race_id, session_name, driver_id) > 1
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
