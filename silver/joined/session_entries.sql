with own as materialized (
    from openf1_results()
),

-- Of two cars that came to be one driver, the one with the decided number has the result.
decided as materialized (
    select
        session_key,
        cars.driver_number,
        results.* exclude (driver_number),
        count(*) over (partition by session_key, slot) > 1 as shares_slot,
        max(laps_completed) filter (place = 1) over session - if(place > 0, laps_completed, null) as laps_behind,
        min(race_time_ms) filter (place = 1) over session as winner_time_ms
    from sessions_to_decide() as sessions
    join silver.decided_results as results using (race_id, session_name)
    join silver.driver_map as cars
        on cars.meeting_key = sessions.meeting_key and coalesce(cars.driver_id, stand_in_id(cars.driver_ref)) = results.driver_id
    where drive_number = 1
    window session as (partition by session_key)
    qualify row_number() over (
        partition by session_key, results.driver_id
        order by cars.driver_number is distinct from results.driver_number, cars.driver_number
    ) = 1
),

mentions as (
    select season, meeting_key, session_key, driver_number, 'list' as mention from silver.cleaned_drivers
    union all
    select season, meeting_key, session_key, driver_number, 'result' from own
    union all
    select distinct season, meeting_key, session_key, driver_number, 'laps' from silver.cleaned_laps
    union all
    select null, null, session_key, driver_number, 'record' from decided
    -- F1DB lists every entrant of a weekend in its qualifying.
    where source <> 'openf1' and (place > 0 or coalesce(q1_ms, position_order) is not null)
),

-- The other sources add cars to the sessions that were fetched, and no sessions.
cars as (
    select
        session_key,
        driver_number,
        min(min(season)) over session as season,
        min(min(meeting_key)) over session as meeting_key,
        bool_or(mention <> 'list') as took_part,
        bool_or(mention in ('result', 'record')) as has_result,
        bool_or(bool_or(mention = 'record')) over session as is_recorded,
        bool_or(bool_or(mention = 'result')) over session as is_in_openf1,
        bool_or(bool_or(mention = 'laps')) over session as has_laps
    from mentions
    group by session_key, driver_number
    window session as (partition by session_key)
),

entered as (
    select cars.*, meeting_name, session_name, session_kind, circuit_short_name, date_start as session_start, race_ref, circuit_ref
    from cars
    left join silver.cleaned_sessions using (session_key)
    left join (select session_key, race_ref, circuit_ref from silver.session_map) using (session_key)
    where cars.meeting_key is not null
        and (took_part or not shows_who_ran(is_recorded or is_in_openf1, has_laps, session_name))
),

-- A session's own list stands unless it lacks a name or gives the car to somebody else.
named as (
    select
        entered.*,
        coalesce(listed.name_acronym = weekend.name_acronym, weekend.name_acronym is null)
            and surname_in(listed.full_name) = surname_in(weekend.full_name) as is_listed_right,
        if(is_listed_right, listed.full_name, coalesce(weekend.full_name, driver_name)) as full_name,
        coalesce(weekend.name_acronym, listed.name_acronym, driver_code) as name_acronym,
        coalesce(weekend.team_name, constructors.constructor_name) as team_name,
        coalesce(if(listed.team_name = weekend.team_name, listed.team_colour, null), weekend.team_colour) as team_colour,
        if(is_listed_right, listed.country_code, null) as country_code,
        if(is_listed_right, listed.headshot_url, null) as headshot_url,
        driver_ref,
        driver_name,
        driver_code,
        coalesce(constructors.constructor_ref, teams.constructor_ref) as constructor_ref
    from entered
    left join silver.cleaned_drivers as listed using (session_key, driver_number)
    left join silver.driver_map as weekend
        on weekend.meeting_key = entered.meeting_key and weekend.driver_number = entered.driver_number
    left join silver.team_map as teams on teams.meeting_key = weekend.meeting_key and teams.team_name = weekend.team_name
    left join silver.constructors on constructors.constructor_id = weekend.entered_constructor_id
),

-- Practice, sprint qualifying and a car that the decision left out have OpenF1's own word.
results as materialized (
    select
        session_key,
        driver_number,
        nullif(place, 0) as position,
        decided.points,
        coalesce(decided.laps_completed, own.laps_completed) as laps_completed,
        coalesce(decided.is_dnf, own.is_dnf) as is_dnf,
        coalesce(position_text in ('D', 'E'), own.is_dsq and place = 0) as is_dsq,
        coalesce(not is_start and position_text not in ('D', 'E'), own.is_dns) as is_dns,
        -- Nobody can tell which of two cars in one slot stood there.
        if(shares_slot, null, nullif(slot, 0)) as grid_position,
        coalesce(is_pit_lane_start, if(source <> 'openf1' and slot is not null, slot = 0 and is_start, null)) as is_pit_lane_start,
        is_fastest_lap,
        race_time_ms / 1000 as elapsed_s,
        if(laps_behind > 0 or place = 0, null, race_time_ms / 1000) as duration_s,
        if(laps_behind > 0 or place = 0, null, (race_time_ms - winner_time_ms) / 1000) as gap_to_leader_s,
        coalesce(nullif(laps_behind, 0), if(own.position = place and race_time_ms is null, own.gap_to_leader_laps, null))
            as gap_to_leader_laps,
        columns('^(q\d)_ms$') / 1000 as '\1_s'
    from decided
    left join own using (session_key, driver_number)
    union all by name
    select
        columns('^(session_key|driver_number|position|laps_completed|is_d..|gap_to_leader_laps|q\d_s)$'),
        if(has_wrong_points or shares_place, null, if(is_race, coalesce(points, 0), points)) as points,
        if(has_wrong_time, null, columns('^(duration_s|gap_to_leader_s)$')) as '\1',
        if(has_wrong_time, null, duration_s) as elapsed_s
    from own
    anti join decided using (session_key, driver_number)
),

placing_times as (
    select
        session_key, driver_number, position,
        if(session_kind = 'race', laps_completed, last_phase(q2_s, q3_s)) as distance,
        if(session_kind = 'race', elapsed_s, placing_time(session_key, position, q1_s, q2_s, q3_s)) as placing_s
    from results
    join silver.cleaned_sessions using (session_key)
),

marks as (
    select session_key, driver_number, is_doubtful_place(session_key, distance, position, placing_s, driver_number) as has_doubtful_place
    from placing_times
)

select
    named.*,
    is_in_openf1 and not is_recorded and coalesce(session_name in ('Race', 'Sprint', 'Qualifying'), false) as is_provisional,
    results.* exclude (session_key, driver_number, is_dnf, is_dns, is_dsq),
    has_doubtful_place is true as has_doubtful_place,
    if(has_result, coalesce(columns('^is_(dnf|dns|dsq)$'), false), null) as '\0'
from named
left join results using (session_key, driver_number)
left join marks using (session_key, driver_number)
