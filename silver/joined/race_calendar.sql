with constants as (
    select
        1950 as first_season,
        (select ref from rulings_on('closing_circuit')) as closing_circuit,
        -- No race but a finale has been held this late.
        '12-05' as closing_day,
        2 as days_of_a_weekend
),

listed_by_history as (
    select race_id, season, round, race_date, race_name, circuit_id, sprint_date is not null as has_sprint
    from silver.races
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

cancellations as (
    select list(date_start::date) as cancelled_days
    from silver.cleaned_sessions
    where session_name = 'Race' and is_cancelled
),

placings as (
    select race_id, false as is_sprint, false as is_provisional, position, points from silver.results
    union all
    select race_id, true, false, position, points from silver.sprint_results
    union all
    select race_id, false, true, position, points from silver.provisional_entries where position_order is not null
    union all
    select race_id, true, true, sprint_position, sprint_points from silver.provisional_entries where sprint_position is not null
),

outcomes as (
    select
        race_id,
        bool_or(not is_sprint) as has_result,
        bool_or(is_sprint) as has_sprint_result,
        bool_or(not is_sprint and not is_provisional) as is_in_history,
        bool_or(is_provisional) as is_provisional,
        bool_or(lacks_points(points, position)) as lacks_points,
        -- The history's few empty places are rulings, but OpenF1's are lost rows.
        count(distinct position) filter (is_provisional and not is_sprint and position <= 10)
            < max(least(coalesce(position, 1), 10)) filter (is_provisional and not is_sprint) as lacks_scorers
    from placings
    group by race_id
),

-- A result whose race is in no calendar gets a row too, so that no result is lost.
races as (
    select
        race_id,
        coalesce(history.season, openf1.season) as season,
        coalesce(history.round, openf1.round) as round,
        coalesce(history.race_date, openf1.race_date) as race_date,
        if(history.season is null, openf1.race_name, history.race_name) as race_name,
        coalesce(history.circuit_id, circuits.circuit_id, stand_in_id(openf1.circuit_ref)) as circuit_id,
        coalesce(circuits.circuit_ref, openf1.circuit_ref) as circuit_ref,
        coalesce(circuit_name, openf1_circuit_name) as circuit_name,
        coalesce(
            country,
            map {'United Kingdom': 'UK', 'United States': 'USA', 'United Arab Emirates': 'UAE'}[openf1_country],
            openf1_country
        ) as country,
        history.season is not null as is_listed_by_history,
        coalesce(history.has_sprint or openf1.has_sprint or has_sprint_result, false) as has_sprint,
        coalesce(columns('^(has_result|has_sprint_result|is_in_history|is_provisional|lacks_.*)$'), false)
    from listed_by_history as history
    full join listed_by_openf1 as openf1 using (race_id)
    full join outcomes using (race_id)
    left join (select *, coalesce(circuit_ref, circuit_id::varchar) as circuit_key from silver.circuits) as circuits
        on circuits.circuit_id = history.circuit_id or history.circuit_id is null and circuit_key = openf1.circuit_ref
),

placed as (
    select
        races.*,
        not has_result and coalesce(
            list_bool_or([abs(day - race_date) <= days_of_a_weekend for day in cancelled_days]), false
        ) as is_cancelled,
        lead(season) over calendar is distinct from season and (
            coalesce(circuit_ref = closing_circuit or strftime(race_date, '%m-%d') >= closing_day, false)
            -- The history lists a season whole. Only its last, after one that closed as usual, may have been cut.
            or is_listed_by_history and (
                coalesce(lead(is_listed_by_history) over calendar, false)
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
            when is_cancelled then null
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
    is_in_history or lacks_history_results as accepts_published_standings,
    bool_or(gap is not null) over (partition by season order by round) as follows_gap,
    min(least(unlisted_season, if(gap is null, null, season))) over (order by season, round) as missing_since
from judged
