with grands_prix as (
    select
        season,
        meeting_key,
        date_start::date as race_date,
        row_number() over (partition by season order by date_start, meeting_key) as round
    from (
        select season, meeting_key, max(date_start) as date_start
        from silver.cleaned_sessions
        where session_name = 'Race' and not is_cancelled
        group by all
    )
),

-- Las Vegas starts on Saturday by the clock and on Sunday in UTC, and the history has used both.
candidates as (
    select meeting_key, race_id, races.round, races.race_date, abs(races.race_date - grands_prix.race_date) as days_apart
    from grands_prix
    join silver.races using (season)
    where days_apart <= 2
),

matches as (
    select *
    from candidates
    qualify row_number() over (partition by meeting_key order by days_apart, race_id) = 1
        and row_number() over (partition by race_id order by days_apart, meeting_key) = 1
)

select
    sessions.season,
    meeting_key,
    session_key,
    meeting_name,
    session_name,
    race_id,
    coalesce(matches.round, grands_prix.round) as round,
    coalesce(matches.race_date, grands_prix.race_date) as race_date
from silver.cleaned_sessions as sessions
join grands_prix using (meeting_key)
left join matches using (meeting_key)
