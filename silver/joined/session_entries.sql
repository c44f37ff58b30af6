with own as materialized (
    from openf1_results()
),

history as materialized (
    from history_results()
),

mentions as (
    select season, meeting_key, session_key, driver_number, 'list' as mention from silver.cleaned_drivers
    union all
    select season, meeting_key, session_key, driver_number, 'result' from own
    union all
    select distinct season, meeting_key, session_key, driver_number, 'laps' from silver.cleaned_laps
    union all
    select null, null, session_key, driver_number, 'history' from history
),

-- The history adds cars to the sessions that were fetched, and no sessions.
cars as (
    select
        session_key,
        driver_number,
        min(min(season)) over session as season,
        min(min(meeting_key)) over session as meeting_key,
        bool_or(mention <> 'list') as took_part,
        bool_or(mention in ('result', 'history')) as has_result,
        bool_or(bool_or(mention = 'history')) over session as is_in_history,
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
        and (took_part or not shows_who_ran(is_in_history or is_in_openf1, has_laps, session_name))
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

-- Nobody can tell which of two cars in one slot stood there.
grids as (
    from openf1_grids()
    qualify count(*) over (partition by meeting_key, session_name, grid_position) = 1
),

-- OpenF1's times are the official ones, and stand where it has the same winner and place as the history.
classified as (
    select
        named.*,
        is_in_openf1 and not is_in_history and coalesce(named.session_name in ('Race', 'Sprint', 'Qualifying'), false)
            as is_provisional,
        if(is_in_history and history.lacks_place is not true, history.position, own.position) as position,
        case
            when history.points is not null then history.points
            when own.has_wrong_points or own.shares_place then null
            when is_in_history and own.due_points > 0 and own.position is distinct from history.position then null
            when own.is_race then coalesce(own.points, 0)
            else own.points
        end as points,
        coalesce(history.laps_completed, own.laps_completed) as laps_completed,
        if(has_result, coalesce(history.is_dnf, own.is_dnf, false), null) as is_dnf,
        if(has_result, coalesce(history.is_dns, own.is_dns, false), null) as is_dns,
        if(has_result, coalesce(history.is_dsq, own.is_dsq and history.position is null, false), null) as is_dsq,
        if(history.has_grid and not history.shares_slot, history.grid_position, grids.grid_position) as grid_position,
        history.is_pit_lane_start,
        history.is_fastest_lap,
        not own.has_wrong_time and (
            not own.is_race or history.driver_number is null
            or (own.position is not distinct from history.position and own.winner_number = history.winner_number)
        ) as keeps_own_times,
        if(keeps_own_times, own.duration_s, history.duration_s) as duration_s,
        if(keeps_own_times, own.gap_to_leader_s, history.gap_to_leader_s) as gap_to_leader_s,
        if(keeps_own_times or history.driver_number is null, own.gap_to_leader_laps, nullif(history.laps_behind, 0))
            as gap_to_leader_laps,
        if(own.driver_number is not null, own.q1_s, history.q1_s) as q1_s,
        if(own.driver_number is not null, own.q2_s, history.q2_s) as q2_s,
        if(own.driver_number is not null, own.q3_s, history.q3_s) as q3_s
    from named
    left join own using (session_key, driver_number)
    left join history using (session_key, driver_number)
    left join grids
        on grids.meeting_key = named.meeting_key
        and grids.session_name = named.session_name
        and grids.driver_number = named.driver_number
)

select * from classified
