with constants as (
    select
        1950 as first_season,
        (select ref from rulings_on('closing_circuit')) as closing_circuit,
        -- No race but a finale has been held this late.
        '12-05' as closing_day,
        2 as days_of_a_weekend
),

listed_by_openf1 as materialized (
    select
        coalesce(race_id, -map.meeting_key) as race_id,
        map.season,
        round,
        race_date,
        map.meeting_name as race_name,
        circuit_ref,
        max(circuit_short_name) as openf1_circuit_name,
        max(country_name) as openf1_country,
        bool_or(map.session_name = 'Sprint' and not is_cancelled) as has_sprint
    from silver.session_map as map
    join silver.cleaned_sessions using (session_key)
    group by all
),

circuits as (
    select circuit_ref, arg_max(columns('^(circuit_(id|name)|country)$'), circuit_id)
    from (
        select circuit_ref, circuit_id, circuit_name, country from silver.circuits
        union
        select circuit_ref, circuit_id, circuit_name, country from silver.listed_races
    )
    group by circuit_ref
),

cancellations as (
    select list(date_start::date) as cancelled_days
    from silver.cleaned_sessions
    where session_name = 'Race' and is_cancelled
),

outcomes as (
    select
        race_id,
        bool_or(session_name = 'Race') as has_result,
        bool_or(session_name = 'Sprint') as has_sprint_result,
        bool_or(session_name = 'Race' and result_id is not null) as is_in_history,
        bool_or(source = 'openf1') as is_provisional,
        bool_or(lacks_points(points, nullif(place, 0))) as lacks_points,
        -- The few empty places of the other sources are rulings, but OpenF1's are lost rows.
        bool_and(source = 'openf1') filter (session_name = 'Race')
            and count(distinct place) filter (session_name = 'Race' and place between 1 and 10)
                < max(least(greatest(place, 1), 10)) filter (session_name = 'Race') as lacks_scorers,
        bool_or(list_contains(overruled_sources, 'history')) as overrules_history,
        bool_or(list_contains(overruled_sources, 'f1db')) as overrules_f1db
    from silver.decided_results
    where has_result and session_name <> 'Qualifying'
    group by race_id
),

races as (
    select
        race_id,
        coalesce(listed.season, openf1.season) as season,
        coalesce(listed.round, openf1.round) as round,
        coalesce(listed.race_date, openf1.race_date) as race_date,
        if(listed.season is null, openf1.race_name, listed.race_name) as race_name,
        coalesce(listed.circuit_id, circuits.circuit_id, stand_in_id(openf1.circuit_ref)) as circuit_id,
        coalesce(listed.circuit_ref, openf1.circuit_ref) as circuit_ref,
        coalesce(listed.circuit_name, circuits.circuit_name, openf1_circuit_name) as circuit_name,
        coalesce(
            listed.country,
            circuits.country,
            map {'United Kingdom': 'UK', 'United States': 'USA', 'United Arab Emirates': 'UAE'}[openf1_country],
            openf1_country
        ) as country,
        listed.season is not null as is_listed,
        coalesce(listed.has_sprint or openf1.has_sprint or has_sprint_result, false) as has_sprint,
        coalesce(openf1.has_sprint, false) as has_openf1_sprint,
        coalesce(columns('^(has_result|has_sprint_result|is_in_history|is_provisional|lacks_.*|overrules_.*)$'), false)
    from silver.listed_races as listed
    full join listed_by_openf1 as openf1 using (race_id)
    left join outcomes using (race_id)
    left join circuits on listed.circuit_id is null and circuits.circuit_ref = openf1.circuit_ref
),

placed as (
    select
        races.*,
        not has_result and coalesce(
            list_bool_or([abs(day - race_date) <= days_of_a_weekend for day in cancelled_days]), false
        ) as is_cancelled,
        lead(season) over calendar is distinct from season and (
            coalesce(circuit_ref = closing_circuit or strftime(race_date, '%m-%d') >= closing_day, false)
            -- The history and F1DB list a season whole. Only its last, after one that closed as usual, may have been cut.
            or is_listed and (
                coalesce(lead(is_listed) over calendar, false)
                or last(circuit_ref order by round, race_id) over last_season is distinct from closing_circuit
            )
        ) as is_final_round,
        race_date < max(race_date) filter (has_result or has_sprint_result) over () as is_overtaken,
        coalesce(lag(season) over calendar, first_season - 1) as previous_season,
        round > if(previous_season = season, lag(round) over calendar, 0) + 1 as skips_rounds,
        not bool_or(is_in_history) over () as lacks_history_results
    from races, constants, cancellations
    window
        calendar as (partition by season is null order by season, round, race_date, race_id),
        last_season as (order by season range between 1 preceding and 1 preceding)
),

judged as (
    select
        *,
        case
            when season is null then null
            when skips_rounds and (is_overtaken or has_result or has_sprint_result) then 'an earlier round is in no calendar'
            when is_cancelled then if(has_openf1_sprint and not has_sprint_result and is_overtaken, 'its sprint has no result', null)
            when not has_result and is_overtaken then 'it has no result'
            when has_result and has_sprint and not has_sprint_result then 'its sprint has no result'
            when lacks_points then 'its points are not all known'
            when lacks_scorers then 'its result lacks a scoring place'
        end as gap,
        -- Whole seasons, or the end of one, can be missing from the calendar itself.
        case
            when previous_season = season or not (is_overtaken or has_result or has_sprint_result) then null
            when not lag(is_final_round) over (order by season, round, race_date, race_id) then previous_season
            when previous_season < season - 1 then previous_season + 1
        end as unlisted_season
    from placed
)

select
    *,
    race_ref_of(season, round) as race_ref,
    (is_in_history or lacks_history_results) and not bool_or(overrules_history) over so_far as accepts_published_standings,
    not bool_or(overrules_f1db) over so_far as accepts_f1db_standings,
    bool_or(gap is not null) over so_far as follows_gap,
    min(least(unlisted_season, if(gap is null, null, season))) over (order by season, round) as missing_since
from judged
window so_far as (partition by season order by round)
