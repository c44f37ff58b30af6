with constants as (
    select
        -- A father and a son can share a name.
        15 as years_of_a_generation,
        3 as races_that_prove_a_match,
        -- Ergast gave a surname to the latest of its bearers up to this season, and after it to the first.
        2009 as last_season_of_latest_bearers,
        -- From this season known_drivers() lists those who have their surname, as OpenF1 alone gives them.
        2023 as first_listed_season
),

people as materialized (
    select
        * exclude (driver_id, driver_ref, driver_nationality, country_code, matched_by),
        plain_words(forename) as plain_forename,
        regexp_replace(plain_words(surname), ' jr$', '') as plain_surname,
        regexp_extract(plain_surname, '\S+$') as last_word
    from screened
    where reject_reason is null
    qualify row_number() over (partition by f1db_driver_id order by total_starts desc, source_row) = 1
),

history as materialized (
    select
        driver_id,
        birth_date,
        plain_words(forename) as plain_forename,
        regexp_replace(plain_words(surname), ' jr$', '') as plain_surname,
        regexp_extract(plain_surname, '\S+$') as last_word
    from silver.drivers
),

shared_cars as materialized (
    select f1db_driver_id, driver_id, count(distinct race_id) as shared_races
    from silver.f1db_results
    join silver.f1db_races using (season, round)
    join silver.results using (race_id, driver_number)
    group by all
),

candidates as (
    select f1db_driver_id, driver_id from shared_cars
    union
    select f1db_driver_id, driver_id from people join history using (birth_date)
    union
    select f1db_driver_id, driver_id from people join history using (last_word)
),

evidence as (
    select
        f1db_driver_id,
        driver_id,
        coalesce(shared_races, 0) as races,
        coalesce(people.birth_date = history.birth_date, false) as has_birth_date,
        coalesce(has_words(people.plain_surname, history.last_word) or has_words(history.plain_surname, people.last_word), false)
            as has_surname,
        has_surname and coalesce(people.plain_forename = history.plain_forename, false)
            and coalesce(abs(year(people.birth_date) - year(history.birth_date)) < years_of_a_generation, true) as has_forename,
        has_birth_date::integer + has_surname::integer + has_forename::integer + (races > 0)::integer as signs
    from candidates
    left join people using (f1db_driver_id)
    left join history using (driver_id)
    left join shared_cars using (f1db_driver_id, driver_id)
    cross join constants
    where signs >= 2 or races >= races_that_prove_a_match
),

-- Each must be the other's best.
matches as (
    select
        f1db_driver_id,
        driver_id,
        concat_ws(
            ', ', if(has_birth_date, 'birth date', null), if(has_forename, 'name', if(has_surname, 'surname', null)), if(races > 0, 'car', null)
        ) as matched_by
    from evidence
    qualify row_number() over (partition by f1db_driver_id order by signs desc, races desc, driver_id) = 1
        and row_number() over (partition by driver_id order by signs desc, races desc, f1db_driver_id) = 1
),

debuts as (
    select f1db_driver_id, min(season) as debut from silver.f1db_results group by all
),

-- The ref that each would like without the history: a listed one, or else the surname.
claims as (
    select
        f1db_driver_id,
        known as listed,
        coalesce(known.driver_ref, listed_driver_ref(f1db_driver_id)) as listed_ref,
        coalesce(listed_ref, if(debut < first_listed_season, regexp_extract(f1db_driver_id, '([^-]+?)(-jr)?$', 1), null)) as claimed_ref,
        row_number() over (
            partition by claimed_ref
            order by listed_ref is null, debut > last_season_of_latest_bearers, abs(debut - last_season_of_latest_bearers),
                total_starts desc, f1db_driver_id
        ) = 1 as is_first_claim
    from people
    left join debuts using (f1db_driver_id)
    left join known_drivers() as known
        on plain_words(known.surname) = plain_surname and forename_stem(lower(known.forename)) = forename_stem(plain_forename)
    cross join constants
),

-- A newcomer does not inherit the ref of a namesake in the history.
made_refs as (
    select
        f1db_driver_id,
        listed,
        case
            when is_first_claim and claimed_ref is not null and not list_contains(taken, claimed_ref) then claimed_ref
            when list_contains(taken, slug_of(f1db_driver_id)) then slug_of(f1db_driver_id) || '_2'
            else slug_of(f1db_driver_id)
        end as made_ref
    from claims, (select coalesce(list(driver_ref), []) as taken from silver.drivers)
)

select
    f1db_driver_id,
    coalesce(driver_id, stand_in_id(made_ref)) as driver_id,
    if(matched_by is null, made_ref, coalesce(drivers.driver_ref, 'driver_' || driver_id)) as driver_ref,
    coalesce(drivers.forename, listed.forename, people.forename) as forename,
    coalesce(drivers.surname, listed.surname, people.surname) as surname,
    coalesce(drivers.full_name, listed.forename || ' ' || listed.surname, people.full_name) as full_name,
    if(matched_by is null, coalesce(listed.code, people.name_acronym), drivers.name_acronym) as name_acronym,
    coalesce(people.birth_date, drivers.birth_date) as birth_date,
    coalesce(driver_nationality, nationality) as driver_nationality,
    country_code,
    f1db_country_id,
    matched_by,
    columns('^total_')
from people
left join made_refs using (f1db_driver_id)
left join matches using (f1db_driver_id)
left join silver.drivers using (driver_id)
left join f1db_countries() on country_id = f1db_country_id
