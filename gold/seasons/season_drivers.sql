-- Without the history's word, the fastest lap is known only if no missing lap can have beaten it.
with timed as (
    select
        session_key,
        driver_number,
        if(result_status <> 'disqualified', fastest_legal_lap_s, null) as lap_s,
        if(
            count(lap_s) over session > 0 and not bool_or(is_missing_laps and fastest_legal_lap_s is null) over session,
            coalesce(lap_s = min(lap_s) over session, false),
            null
        ) as was_fastest
    from gold.session_results
    window session as (partition by session_key)
),

entries as materialized (
    select
        entries.*,
        driver_ref as ref,
        session_name = 'Race' as is_race,
        if(is_race, pace.pace_gap_pct, null) as pace_gap_pct,
        coalesce(is_fastest_lap, was_fastest) as was_fastest
    from silver.session_entries as entries
    left join (select session_key, driver_number, pace_gap_pct from gold.race_pace) as pace using (session_key, driver_number)
    left join timed using (session_key, driver_number)
    where session_kind <> 'practice' and driver_ref is not null
),

per_driver as (
    select
        season,
        driver_ref,
        arg_max(
            columns('^(driver_(number|name|code)|full_name|name_acronym|constructor_ref|team_name|team_colour)$'),
            (session_start, session_key, driver_number)
        ),
        count(*) filter (is_race) as races_held,
        whole_sum(points, session_kind = 'race') as points,
        bool_and(has_result or not is_race) as has_every_result,
        count(*) filter (is_race and position = 1) as wins,
        count(*) filter (is_race and position <= 3) as podiums,
        count(*) filter (is_race and is_dnf and position is null) as retirements,
        count(*) filter (session_name = 'Qualifying' and position = 1) as qualifying_wins,
        whole_sum(was_fastest::integer, is_race) as fastest_laps,
        round(avg(grid_position - position) filter (is_race), 2) as avg_positions_gained,
        round(median(pace_gap_pct), 3) as median_pace_gap_pct,
        list(position order by position) filter (is_race and position is not null) as finishes
    from entries
    group by season, driver_ref
),

known as (
    select * replace (
        if(has_points, points, null) as points,
        if(has_races and has_every_result, wins, null) as wins,
        if(has_races and has_every_result, podiums, null) as podiums,
        if(has_races and has_every_result, retirements, null) as retirements,
        if(has_races, fastest_laps, null) as fastest_laps,
        if(has_qualifying, qualifying_wins, null) as qualifying_wins
    )
    from per_driver
    join season_extents() using (season)
)

select
    known.*,
    season_pace_rank,
    if(
        bool_and(points is not null) over (partition by known.season),
        rank() over (partition by known.season order by points desc, countback(finishes)),
        null
    ) as points_rank
from known
left join season_pace_ranks(entries) as ranks on ranks.season = known.season and ranks.ref = driver_ref
