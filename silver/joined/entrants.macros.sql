-- Who drove each car, by OpenF1's word alone. The steps are read in this order.

-- A session has shown who took part once it has a result. A race's laps can lack whole cars, so they are not enough.
create macro shows_who_ran(has_result, has_laps, session_name) as
    has_result or (has_laps and coalesce(session_name not in ('Race', 'Sprint'), true));

-- The feed writes the surname in capitals, and not always last: "ZHOU Guanyu".
create macro surname_in(full_name) as coalesce(
    nullif(regexp_extract(full_name, '^(\P{Ll}{2,}) \S*\p{Ll}', 1), ''),
    nullif(regexp_extract(full_name, '\p{Ll}\S* (\P{Ll}{2,})$', 1), ''),
    regexp_extract(full_name, '\S+$')
);

create macro title_case(name) as array_to_string(
    list_transform(regexp_extract_all(name, '\pL+|\PL+'), lambda part: upper(part[1]) || lower(part[2:])), ''
);

-- Alex and Alexander, or Kimi and Andrea Kimi, are one person when the surname and the code agree.
create macro person_of(forename, surname, code) as
    concat_ws('/', plain_words(surname), left(regexp_extract(plain_words(forename), '\S*$'), 3), code);

-- One row for each session and car that counts.
create macro listed_cars() as table
    with mentions as (
        select season, meeting_key, session_key, driver_number, 'list' as mention from silver.cleaned_drivers
        union all
        select season, meeting_key, session_key, driver_number, 'result' from silver.cleaned_session_result
        union all
        select season, meeting_key, session_key, driver_number, 'grid' from silver.cleaned_starting_grid
        union all
        select distinct season, meeting_key, session_key, driver_number, 'laps' from silver.cleaned_laps
    ),

    cars as (
        select
            min(season) as season,
            min(meeting_key) as meeting_key,
            session_key,
            driver_number,
            bool_or(mention <> 'list') as took_part,
            bool_or(bool_or(mention = 'result')) over (partition by session_key) as has_result,
            bool_or(bool_or(mention = 'laps')) over (partition by session_key) as has_laps
        from mentions
        group by session_key, driver_number
    )

    select
        cars.*,
        date_start,
        coalesce(session_name = 'Race', false) as is_race,
        coalesce(session_name in ('Race', 'Sprint', 'Qualifying', 'Sprint Qualifying'), false) as is_competing,
        full_name,
        name_acronym,
        team_name,
        team_colour,
        coalesce(last_name, title_case(surname_in(full_name))) as surname,
        coalesce(first_name, nullif(trim(replace(full_name, surname_in(full_name), '')), '')) as forename
    from cars
    left join silver.cleaned_sessions using (session_key)
    left join silver.cleaned_drivers using (session_key, driver_number)
    where took_part or not shows_who_ran(has_result, has_laps, session_name);

-- One row for each weekend and car, with the name that its sessions, and then its season, agree on.
create macro weekend_cars() as table
    with constants as (
        select 2 as weekends_to_own_a_number
    ),

    -- Lists from the race come first: those of practice sessions are the least reliable.
    claims as materialized (
        select
            min(season) as season,
            meeting_key,
            driver_number,
            if(full_name is not null, concat_ws('/', plain_words(surname), name_acronym), null) as claimant,
            min(date_start) as date_start,
            count(*) filter (is_competing) as competing_sessions,
            count(*) as sessions,
            max((is_race, session_key)) as standing,
            arg_max({full_name: full_name, name_acronym: name_acronym, forename: forename, surname: surname}, (is_race, session_key))
                as names,
            arg_max({team_name: team_name, team_colour: team_colour}, (is_race, is_competing, session_key))
                filter (team_name is not null) as team,
            max((is_race, is_competing, session_key)) filter (team_name is not null) as team_standing
        from listed_cars()
        group by meeting_key, driver_number, claimant
    ),

    counted as materialized (
        select
            *,
            count(*) filter (competing_sessions > 0) over (partition by season, driver_number, claimant) as weekends_raced,
            sum(sessions) over (partition by season, claimant) as season_sessions
        from claims
    ),

    -- Reserves share numbers, so a number has an owner only if somebody raced with it or nobody else had it.
    owners as (
        select
            season,
            driver_number,
            arg_max(names, (weekends_raced, standing, claimant)) as owner_names,
            max(weekends_raced) as owner_weekends
        from counted
        where claimant is not null
        group by season, driver_number
        having owner_weekends > 0 or count(distinct claimant) = 1
    ),

    weekends as (
        select
            min(season) as season,
            meeting_key,
            driver_number,
            min(date_start) as date_start,
            sum(competing_sessions) > 0 as is_competing,
            arg_max(team, team_standing) as team,
            arg_max(
                {names: names, is_seen_once: season_sessions = 1},
                (claimant is not null, competing_sessions, sessions, weekends_raced, standing)
            ) as best
        from counted
        group by meeting_key, driver_number
    ),

    -- A name seen once all season, in a race on a regular's number, is another series' driver.
    judged as (
        select
            *,
            best.names.full_name is not null
                and not (best.is_seen_once and is_competing and coalesce(owner_weekends >= weekends_to_own_a_number, false))
                as is_named
        from weekends
        left join owners using (season, driver_number)
        cross join constants
    )

    select
        season,
        meeting_key,
        driver_number,
        date_start,
        is_competing,
        is_named,
        team.team_name,
        team.team_colour,
        unnest(if(is_named, best.names, coalesce(owner_names, best.names)))
    from judged;

-- The same rows with a ref, a name and a code that need no history. Of a person's spellings the first is kept.
create macro entrants() as table
    with respelled as (
        select * replace (
            first(forename) over (
                partition by season, driver_number, plain_words(surname), name_acronym order by date_start, meeting_key
            ) as forename
        )
        from weekend_cars()
    ),

    people as (
        select
            *,
            person_of(forename, surname, name_acronym) as person,
            first(nullif(concat_ws(' ', forename, surname), '')) over (
                partition by person order by date_start, meeting_key, driver_number
            ) as spelling
        from respelled
    )

    select
        people.* exclude (forename, surname, person, spelling),
        coalesce(known.driver_ref, slug_of(spelling), concat_ws('_', 'car', driver_number, season)) as own_ref,
        coalesce(known.forename || ' ' || known.surname, spelling) as own_name,
        coalesce(known.code, name_acronym) as own_code
    from people
    left join known_drivers() as known
        on plain_words(known.surname) = plain_words(people.surname)
        and (
            plain_words(known.forename) = plain_words(people.forename)
            or person_of(known.forename, known.surname, coalesce(name_acronym, known.code))
                = person_of(people.forename, people.surname, known.code)
        );
