with constants as (
    select 15 as youngest_age, 60 as oldest_age
),

-- Of a person's spellings the first is kept, within a season's number and then across seasons.
respelled as (
    select
        * exclude (forename, surname),
        plain_words(full_name) as words,
        if(surname = upper(surname), title_case(surname), surname) as own_surname,
        plain_words(surname) as plain_surname,
        first(forename) over (
            partition by season, driver_number, plain_surname, name_acronym order by date_start, meeting_key
        ) as own_forename
    from silver.entrants
),

spelled as (
    select
        *,
        plain_words(own_forename) as plain_forename,
        first(nullif(concat_ws(' ', own_forename, own_surname), '')) over (
            partition by plain_surname, forename_stem(plain_forename), name_acronym
            order by date_start, meeting_key, driver_number
        ) as spelling
    from respelled
),

-- A ref, a name and a code that need no history.
cars as materialized (
    select
        spelled.* exclude (own_forename, own_surname, plain_forename, plain_surname, spelling),
        race_id,
        coalesce(known.driver_ref, slug_of(spelling), concat_ws('_', 'car', driver_number, season)) as own_ref,
        coalesce(known.forename || ' ' || known.surname, spelling) as own_name,
        coalesce(known.code, name_acronym) as own_code
    from spelled
    left join known_drivers() as known
        on plain_words(known.surname) = plain_surname
        and forename_stem(lower(known.forename)) = forename_stem(plain_forename)
        and (lower(known.forename) = plain_forename or coalesce(name_acronym = known.code, true))
    left join (select distinct meeting_key, race_id from silver.session_map) using (meeting_key)
),

people as materialized (
    select
        driver_id,
        driver_ref,
        full_name as driver_name,
        name_acronym as driver_code,
        birth_date,
        plain_words(surname) as surname,
        string_split(plain_words(forename), ' ') as forenames
    from recorded_drivers()
    -- F1DB's test drivers would only respell OpenF1's reserves.
    where driver_id > 0 or driver_id in (select driver_id from silver.f1db_entries)
),

entries as materialized (
    select races.race_id, driver_number, driver_id, constructor_id, if(session_name = 'Race', 1, 2) as preference
    from silver.f1db_entries as f1db
    join silver.listed_races as races on races.season = f1db.season and f1db_round = f1db.round
    union all
    select race_id, driver_number, driver_id, constructor_id, 3 from silver.results
    union all
    select race_id, driver_number, driver_id, constructor_id, 4 from silver.sprint_results
    union all
    select race_id, driver_number, driver_id, constructor_id, 5 from silver.qualifying
),

-- A number whose name disagrees is the last resort, and never fits a stand-in who drove only in practice.
by_number as (
    select
        meeting_key,
        driver_number,
        driver_id,
        birth_date,
        'number' as matched_by,
        not is_named or coalesce(has_words(words, surname) or name_acronym = driver_code, false) as names_agree,
        if(names_agree, 1, 3) as rank,
        preference
    from cars
    join entries using (race_id, driver_number)
    left join people using (driver_id)
    where names_agree or is_competing
),

-- A forename may be shortened, unless the codes say that these are two people.
by_name as (
    select meeting_key, driver_number, driver_id, birth_date, 'name' as matched_by, true as names_agree, 2 as rank
    from (select *, unnest(string_split(words, ' ')) as word from cars)
    join people on word = regexp_extract(surname, '\S+$')
    cross join constants
    where has_words(words, surname)
        and coalesce(season - year(birth_date) between youngest_age and oldest_age, true)
        and (own_ref = driver_ref or list_bool_or(list_transform(forenames, lambda forename:
            has_words(words, forename)
            or (contains(' ' || words, ' ' || left(forename, 3)) and coalesce(name_acronym = driver_code, true))
        )))
),

-- Of two namesakes, such as Mick and Michael Schumacher, the younger is the one still driving.
best as (
    select meeting_key, driver_number, driver_id, matched_by, names_agree
    from (from by_number union all by name from by_name)
    qualify row_number() over (
        partition by meeting_key, driver_number order by rank, preference, birth_date desc, driver_id
    ) = 1
),

-- Whoever was found at one weekend is the same person at the others.
matched as materialized (
    select
        cars.*,
        coalesce(best.driver_id, min(best.driver_id) filter (names_agree) over (partition by own_ref)) as driver_id,
        matched_by
    from cars
    left join best using (meeting_key, driver_number)
),

weekends as (
    select
        season,
        meeting_key,
        race_id,
        min(date_start) as date_start,
        list(driver_number) as numbers,
        list(driver_id) as drivers
    from matched
    group by season, meeting_key, race_id
),

unlisted as (
    select season, meeting_key, race_id, date_start, driver_number, driver_id, true as is_competing, 'number' as matched_by
    from entries
    join weekends using (race_id)
    where not list_contains(numbers, driver_number) and not list_contains(drivers, driver_id)
    qualify row_number() over (partition by meeting_key, driver_number order by preference, driver_id) = 1
        and row_number() over (partition by meeting_key, driver_id order by preference, driver_number) = 1
),

constructors_entered as (
    select race_id, driver_id, arg_min(constructor_id, (preference, constructor_id)) as entered_constructor_id
    from entries
    group by race_id, driver_id
),

-- A newcomer does not inherit the ref of a namesake in the history.
identified as (
    select
        cars.* exclude (matched_by),
        if(driver_id is not null, coalesce(matched_by, 'name'), null) as matched_by,
        entered_constructor_id,
        coalesce(
            driver_ref,
            if(driver_id is null and own_ref in (select driver_ref from people), own_ref || '_2', own_ref),
            'driver_' || driver_id
        ) as driver_ref,
        coalesce(driver_name, own_name) as driver_name,
        coalesce(driver_code, own_code) as driver_code,
        if(team_name is not null, {team_name: team_name, team_colour: team_colour}, null) as team
    from (from matched union all by name from unlisted) as cars
    left join people using (driver_id)
    left join constructors_entered using (race_id, driver_id)
),

-- A missing team is the team-mate's, or else the driver's at the weekend before, or else at the one after.
teamed as (
    select
        * replace (
            arg_min(driver_name, (date_start, meeting_key, driver_number)) over (partition by driver_ref) as driver_name,
            arg_min(driver_code, (date_start, meeting_key, driver_number)) over (partition by driver_ref) as driver_code
        ),
        coalesce(
            team,
            if(entered_constructor_id is not null, min(team) over (partition by meeting_key, entered_constructor_id), null),
            last_value(team ignore nulls) over in_season,
            first_value(team ignore nulls) over (in_season rows between current row and unbounded following)
        ) as known_team
    from identified
    window in_season as (partition by season, driver_ref order by date_start, meeting_key, driver_number)
)

select * replace (known_team.team_name as team_name, known_team.team_colour as team_colour)
from teamed
