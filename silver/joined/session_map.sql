-- Las Vegas starts on Saturday by the clock and on Sunday in UTC, and the history has used both.
with constants as (
    select 2 as most_days_apart
),

-- A weekend whose Grand Prix is called off keeps its round if its sprint stands.
held as (
    select
        season,
        meeting_key,
        coalesce(max(date_start) filter (session_name = 'Race' and not is_cancelled), max(date_start)) as race_start,
        max(circuit_short_name) as circuit_short_name
    from silver.cleaned_sessions
    anti join (select meeting_key from silver.cleaned_meetings where is_cancelled) using (meeting_key)
    where session_name in ('Race', 'Sprint')
    group by season, meeting_key
    having bool_or(not is_cancelled) and bool_or(session_name = 'Race')
),

grands_prix as materialized (
    select
        season,
        meeting_key,
        race_start::date as race_date,
        made_circuit_ref(circuit_short_name) as circuit_ref,
        row_number() over (partition by season order by race_start, meeting_key) as round
    from held
),

-- A race that was moved is still at its circuit.
matches as (
    select
        meeting_key,
        race_id,
        races.round,
        races.race_date,
        races.circuit_ref,
        abs(races.race_date - grands_prix.race_date) as days_apart
    from silver.listed_races as races
    join grands_prix using (season)
    cross join constants
    where days_apart <= most_days_apart or races.circuit_ref = grands_prix.circuit_ref
    qualify row_number() over (partition by meeting_key order by days_apart, race_id) = 1
        and row_number() over (partition by race_id order by days_apart, meeting_key) = 1
),

-- A weekend that is not listed is counted on from the last one that is.
counted as (
    select
        season,
        meeting_key,
        race_id,
        coalesce(matches.race_date, own.race_date) as race_date,
        coalesce(matches.circuit_ref, own.circuit_ref) as circuit_ref,
        own.round + coalesce(
            last_value(matches.round - own.round ignore nulls) over (partition by season order by own.round), 0
        ) as round
    from grands_prix as own
    left join matches using (meeting_key)
),

claimed as (
    select
        counted.*,
        greatest(max(round) over (partition by season), list_max(listed_rounds)) as last_round,
        race_id is null and (
            coalesce(list_contains(listed_rounds, round), false) or count(*) over (partition by season, round) > 1
        ) as is_taken
    from counted
    left join (select season, list(round) as listed_rounds from silver.listed_races group by season) using (season)
),

-- Two races never share a ref, so one whose round is taken goes after the season's last.
weekends as (
    select * replace (
        if(is_taken, last_round + row_number() over (partition by season, is_taken order by race_date, meeting_key), round)
            as round
    )
    from claimed
)

select
    weekends.*,
    session_key,
    meeting_name,
    session_name,
    printf('%d-%02d', weekends.season, round) as race_ref
from silver.cleaned_sessions
join weekends using (meeting_key)
where not (session_name = 'Race' and is_cancelled)
