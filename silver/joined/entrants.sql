with constants as (
    select 2 as weekends_to_own_a_number
),

mentions as (
    select season, meeting_key, session_key, driver_number, 'list' as mention from silver.cleaned_drivers
    union all
    select season, meeting_key, session_key, driver_number, 'result' from silver.cleaned_session_result
    union all
    select season, meeting_key, session_key, driver_number, 'grid' from silver.cleaned_starting_grid
    union all
    select season, meeting_key, session_key, driver_number, 'laps' from silver.cleaned_laps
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
),

-- Lists from the race stand highest: those of practice sessions are the least reliable.
listed as (
    select
        cars.season,
        cars.meeting_key,
        driver_number,
        date_start,
        coalesce(session_name in ('Race', 'Sprint', 'Qualifying', 'Sprint Qualifying'), false) as is_competing,
        (session_name is not distinct from 'Race', is_competing, session_key) as standing,
        team_name,
        team_colour,
        surname_in(full_name) as written_surname,
        if(full_name is not null, concat_ws('/', plain_words(coalesce(last_name, written_surname)), name_acronym), null)
            as claimant,
        {
            full_name: full_name,
            name_acronym: name_acronym,
            forename: coalesce(first_name, nullif(trim(replace(full_name, written_surname, '')), '')),
            surname: coalesce(last_name, written_surname)
        } as names
    from cars
    left join silver.cleaned_sessions using (session_key)
    left join silver.cleaned_drivers using (session_key, driver_number)
    where took_part or not shows_who_ran(has_result, has_laps, session_name)
),

-- Each name that a weekend's lists give to a car.
claims as materialized (
    select
        season,
        meeting_key,
        driver_number,
        claimant,
        min(date_start) as date_start,
        count(*) filter (is_competing) as competing_sessions,
        count(*) as sessions,
        max(standing) as best_standing,
        arg_max(names, standing) as names,
        max((standing, team_name, team_colour)) filter (team_name is not null) as team,
        count(*) filter (bool_or(is_competing)) over (partition by season, driver_number, claimant) as weekends_raced,
        sum(count(*)) over (partition by season, claimant) = 1 as is_seen_once
    from listed
    group by season, meeting_key, driver_number, claimant
),

-- Reserves share numbers, so a number has an owner only if somebody raced with it or nobody else had it.
owners as (
    select
        season,
        driver_number,
        arg_max(names, (weekends_raced, best_standing)) as owner_names,
        max(weekends_raced) as owner_weekends
    from claims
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
        max(team) as team,
        arg_max(
            {names: names, is_seen_once: is_seen_once},
            (claimant is not null, competing_sessions, sessions, weekends_raced, best_standing)
        ) as best
    from claims
    group by meeting_key, driver_number
),

-- A name seen once all season, competing on a regular's number, is another series' driver.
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
    team[2] as team_name,
    team[3] as team_colour,
    unnest(if(is_named, best.names, coalesce(owner_names, best.names)))
from judged
