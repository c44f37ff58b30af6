-- A check's row has whichever of these it knows.
with stated as (
    select
        doubt,
        table_name,
        check_name,
        unnest(from_json(failing_row, '{
            "season": "integer", "meeting_key": "integer", "session_key": "integer", "driver_number": "integer",
            "race_id": "integer", "driver_id": "integer", "constructor_id": "integer",
            "race_ref": "varchar", "driver_ref": "varchar", "constructor_ref": "varchar"
        }'))
    from silver.failed_checks
),

in_sessions as (
    select
        stated.* replace (
            coalesce(stated.season, sessions.season) as season,
            coalesce(stated.meeting_key, sessions.meeting_key) as meeting_key
        ),
        sessions.session_name
    from stated
    left join silver.cleaned_sessions as sessions using (session_key)
),

weekends as (
    select meeting_key, min(race_ref) as race_ref from silver.session_map group by all
),

with_refs as (
    select
        doubts.* replace (
            coalesce(doubts.race_ref, weekends.race_ref, races.race_ref) as race_ref,
            coalesce(doubts.driver_ref, cars.driver_ref, drivers.driver_ref) as driver_ref,
            coalesce(doubts.constructor_ref, constructors.constructor_ref) as constructor_ref
        )
    from in_sessions as doubts
    left join weekends on doubts.meeting_key = weekends.meeting_key
    left join silver.race_calendar as races on doubts.race_id = races.race_id
    left join silver.driver_map as cars
        on doubts.meeting_key = cars.meeting_key and doubts.driver_number = cars.driver_number
    left join silver.drivers on doubts.driver_id = drivers.driver_id
    left join silver.constructors on doubts.constructor_id = constructors.constructor_id
),

races as (
    select race_ref, min(season) as season, min(race_name) as race_name, min(circuit_ref) as circuit_ref
    from silver.race_calendar
    group by all
),

people as (
    select driver_ref, min(driver_name) as driver_name, min(driver_code) as driver_code
    from (
        select driver_ref, driver_name, driver_code from silver.driver_map
        union all
        select driver_ref, full_name, name_acronym from silver.drivers
    )
    group by all
)

select
    doubts.* replace (coalesce(doubts.season, races.season) as season),
    races.race_name,
    races.circuit_ref,
    people.driver_name,
    people.driver_code
from with_refs as doubts
left join races using (race_ref)
left join people using (driver_ref)
order by season desc nulls last, race_ref desc, session_key, doubt
