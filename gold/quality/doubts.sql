-- A check's row has whichever of these it knows.
with stated as (
    select
        doubt,
        table_name,
        check_name,
        unnest(from_json(failing_row, '{
            "season": "integer", "meeting_key": "integer", "session_key": "integer", "driver_number": "integer",
            "race_id": "integer", "driver_id": "integer", "constructor_id": "integer",
            "race_ref": "varchar", "driver_ref": "varchar", "constructor_ref": "varchar",
            "round": "integer", "f1db_driver_id": "varchar", "severity": "varchar"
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
    select meeting_key, min(race_ref) as race_ref, min(meeting_name) as meeting_name
    from (
        select meeting_key, race_ref from silver.session_map
        union all by name
        select meeting_key, meeting_name from silver.cleaned_sessions
    )
    group by all
),

-- F1DB's rounds are its own.
f1db_rounds as (
    select f1db.season, f1db.round, min(races.race_ref) as race_ref
    from silver.f1db_races as f1db
    join silver.race_calendar as races
        on races.season = f1db.season and (races.race_id = f1db.race_id or races.race_date = f1db.race_date)
    group by all
),

with_refs as (
    select
        doubts.* replace (
            coalesce(doubts.race_ref, weekends.race_ref, races.race_ref, f1db_rounds.race_ref) as race_ref,
            coalesce(doubts.driver_ref, cars.driver_ref, drivers.driver_ref, f1db_drivers.driver_ref) as driver_ref,
            coalesce(doubts.constructor_ref, constructors.constructor_ref) as constructor_ref
        ),
        weekends.meeting_name
    from in_sessions as doubts
    left join weekends on doubts.meeting_key = weekends.meeting_key
    left join silver.race_calendar as races on doubts.race_id = races.race_id
    left join f1db_rounds
        on starts_with(table_name, 'silver.f1db_') and doubts.season = f1db_rounds.season and doubts.round = f1db_rounds.round
    left join silver.driver_map as cars
        on doubts.meeting_key = cars.meeting_key and doubts.driver_number = cars.driver_number
    left join silver.drivers on doubts.driver_id = drivers.driver_id
    left join silver.f1db_drivers on doubts.f1db_driver_id = f1db_drivers.f1db_driver_id
    left join silver.constructors on doubts.constructor_id = constructors.constructor_id
),

races as (
    select race_ref, min(season) as season, min(race_name) as race_name, min(circuit_ref) as circuit_ref
    from silver.race_calendar
    group by all
),

people as (
    select driver_ref, arg_min(driver_name, (rank, driver_name)) as driver_name, arg_min(driver_code, (rank, driver_code)) as driver_code
    from (
        select driver_ref, driver_name, driver_code, 1 as rank from silver.driver_map
        union all
        select driver_ref, full_name, name_acronym, 1 from silver.drivers
        union all
        select driver_ref, full_name, name_acronym, 2 from silver.f1db_drivers
    )
    group by all
),

named as (
    select
        doubts.* replace (coalesce(doubts.season, races.season) as season),
        coalesce(races.race_name, meeting_name) as race_name,
        races.circuit_ref,
        people.driver_name,
        people.driver_code
    from with_refs as doubts
    left join races using (race_ref)
    left join people using (driver_ref)
),

-- The sentence gets the names that it lacks: the engine's own know only ids. One with a season has named its race.
titled as (
    select
        *,
        nullif(concat_ws(
            ', ',
            if(regexp_matches(doubt, '\b' || season || ' '), null, season || ' ' || race_name || coalesce(', ' || session_name, '')),
            if(contains(doubt, driver_name), null, driver_name)
        ), '') as title,
        regexp_extract(doubt, '^' || season || ' [^:]+: ') as own_title
    from named
)

select
    * replace (
        case
            when title is null then doubt
            when own_title <> '' then own_title[:-3] || ', ' || title || ': ' || doubt[length(own_title) + 1:]
            else title || ': ' || doubt
        end as doubt,
        case
            when check_name in ('no row is quarantined', 'every cell can be read') then 'missing'
            when severity in ('settled', 'missing') then severity
            else 'marked'
        end as severity
    )
from titled
order by season desc nulls last, race_ref desc, session_key, doubt
