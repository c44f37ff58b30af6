with by_history as (
    select
        race_id, season, round, race_date, race_name, circuit_id, circuit_ref, circuit_name, country,
        sprint_date is not null as has_sprint,
        race_id in (select race_id from silver.results) as has_result
    from silver.races
    left join silver.circuits using (circuit_id)
),

-- A race that neither date nor circuit matches is still the history's race of that round, if nothing else is.
by_f1db as (
    select
        f1db.* replace (coalesce(f1db.race_id, unmatched.race_id, stand_in_id(race_ref_of(season, round))) as race_id),
        (season, round) in (select (season, round) from silver.f1db_entries) as has_result
    from silver.f1db_races as f1db
    left join (
        select season, round, min(race_id) as race_id
        from by_history anti join silver.f1db_races using (race_id)
        where has_result
        group by season, round
    ) as unmatched using (season, round)
),

-- Races are added and called off during a season, so the source with the later result has the truer calendar.
pairs as (
    select
        race_id,
        coalesce(history.season, f1db.season) as season,
        history,
        f1db,
        coalesce(history.has_result or f1db.has_result, false) as has_result,
        count(f1db.season) over calendar > 0 and not coalesce(
            max(history.race_date) filter (history.has_result and f1db.has_result is not true) over calendar
                > coalesce(max(f1db.race_date) filter (f1db.has_result) over calendar, date '1950-01-01'),
            false
        ) as follows_f1db,
        if(follows_f1db, f1db.round, history.round) as leading_round,
        if(follows_f1db, f1db.race_date, history.race_date) as leading_date
    from by_history as history
    full join by_f1db as f1db using (race_id)
    window calendar as (partition by coalesce(history.season, f1db.season))
),

-- The other calendar adds only races that were run, and those beyond the end of the truer one.
races as (
    select
        race_id,
        season,
        coalesce(leading_round, history.round, f1db.round) as round,
        coalesce(if(history.has_result, history.race_date, leading_date), history.race_date, f1db.race_date) as race_date,
        coalesce(history.race_name, f1db.race_name) as race_name,
        coalesce(history.circuit_id, f1db.circuit_id) as circuit_id,
        coalesce(history.circuit_ref, f1db.circuit_ref) as circuit_ref,
        coalesce(history.circuit_name, f1db.circuit_name) as circuit_name,
        coalesce(history.country, f1db.country) as country,
        coalesce(if(follows_f1db, f1db.has_sprint, history.has_sprint), history.has_sprint, f1db.has_sprint) as has_sprint,
        f1db.round as f1db_round,
        f1db.layout_ref,
        f1db.course_length_km,
        f1db.country_code
    from pairs
    window calendar as (partition by season)
    qualify leading_round is not null or has_result
        or round > max(leading_round) over calendar and race_date > max(leading_date) over calendar
),

-- A result whose race is in no calendar gets a row too, so that no result is lost.
unlisted as (
    select race_id from silver.results
    union
    select race_id from silver.sprint_results
    except
    select race_id from races
)

select *, race_ref_of(season, round) as race_ref
from (from races union all by name from unlisted)
