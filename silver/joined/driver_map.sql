with listed as (
    select session_key, driver_number, full_name, name_acronym, team_name from silver.cleaned_drivers
    union all by name
    select session_key, driver_number from silver.cleaned_session_result
),

-- Names come from the race if it has them: the lists of practice sessions are the least reliable.
cars as (
    select
        season,
        meeting_key,
        race_id,
        driver_number,
        arg_max(columns('^(full_name|name_acronym|team_name)$'), (session_name = 'Race', session_key)),
        bool_or(session_name not like 'Practice%') as is_competing
    from listed
    join silver.session_map using (session_key)
    group by season, meeting_key, race_id, driver_number
),

spelled_cars as (
    select *, ' ' || regexp_replace(lower(strip_accents(full_name)), '[[:punct:] ]+', ' ', 'g') || ' ' as words
    from cars
),

people as (
    select
        driver_id,
        name_acronym,
        birth_date,
        ' ' || trim(regexp_replace(lower(strip_accents(surname)), '[[:punct:] ]+', ' ', 'g')) || ' ' as surname,
        list_transform(
            regexp_extract_all(lower(strip_accents(forename)), '[^[:punct:] ]+'), lambda word: ' ' || left(word, 3)
        ) as forename_starts
    from silver.drivers
),

entries as (
    select race_id, driver_number, driver_id, constructor_id, 1 as preference from silver.results
    union all
    select race_id, driver_number, driver_id, constructor_id, 2 from silver.qualifying
),

-- A number whose name disagrees is the last resort, and never fits a stand-in who drove only in practice.
by_number as (
    select
        meeting_key,
        driver_number,
        driver_id,
        constructor_id,
        birth_date,
        'number' as matched_by,
        coalesce(contains(words, surname) or car.name_acronym = people.name_acronym, words is null) as names_agree,
        preference + if(names_agree, 0, 10) as preference
    from spelled_cars as car
    join entries using (race_id, driver_number)
    left join people using (driver_id)
    where names_agree or is_competing
),

by_name as (
    select meeting_key, driver_number, driver_id, birth_date, 'name' as matched_by, 5 as preference
    from spelled_cars
    join people on contains(words, surname)
    where list_bool_or(list_transform(forename_starts, lambda start: contains(words, start)))
        and coalesce(season - year(birth_date) between 15 and 60, true)
),

-- Of two namesakes, such as Mick and Michael Schumacher, the younger is the one still driving.
best as (
    select *
    from (from by_number union all by name from by_name)
    qualify row_number() over (
        partition by meeting_key, driver_number order by preference, birth_date desc, driver_id, constructor_id
    ) = 1
)

select cars.*, driver_id, constructor_id as entered_constructor_id, matched_by
from cars
left join best using (meeting_key, driver_number)
