with entries as materialized (
    select entries.*, session_name = 'Race' as is_race, pace.pace_gap_pct
    from silver.session_entries as entries
    left join (select session_key, driver_number, pace_gap_pct from gold.race_pace) as pace using (session_key, driver_number)
    where session_kind <> 'practice' and constructor_ref is not null
),

-- A team's pace in a race is that of its faster car.
paces as materialized (
    select season, session_key, constructor_ref as ref, min(pace_gap_pct) as pace_gap_pct
    from entries
    where is_race
    group by all
),

median_paces as (
    select season, ref as constructor_ref, round(median(pace_gap_pct), 3) as median_pace_gap_pct from paces group by all
),

per_team as (
    select
        season,
        constructor_ref,
        arg_max(columns('^(team_name|team_colour)$'), (session_start, session_key, driver_number)),
        count(distinct session_key) filter (is_race) as races_held,
        whole_sum(points, session_kind = 'race') as points,
        bool_and(has_result or not is_race) as has_every_result,
        count(*) filter (is_race and position = 1) as wins,
        count(*) filter (is_race and position <= 3) as podiums,
        count(*) filter (session_name = 'Qualifying' and position = 1) as qualifying_wins,
        list(position order by position) filter (is_race and position is not null) as finishes
    from entries
    group by season, constructor_ref
),

known as (
    select * replace (
        if(has_points, points, null) as points,
        if(has_races and has_every_result, wins, null) as wins,
        if(has_races and has_every_result, podiums, null) as podiums,
        if(has_qualifying, qualifying_wins, null) as qualifying_wins
    )
    from per_team
    join season_extents() using (season)
),

stops as (
    select
        season,
        constructor_ref,
        count(*) as pit_stops,
        round(median(lane_vs_median_s), 3) as lane_loss_s,
        count(stop_duration_s) as timed_stops,
        round(median(stop_duration_s), 2) as median_stop_s,
        min(stop_duration_s) as fastest_stop_s
    from gold.race_pit_stops
    group by all
)

select
    *,
    if(
        bool_and(points is not null) over (partition by season),
        rank() over (partition by season order by points desc, countback(finishes)),
        null
    ) as points_rank,
    if(lane_loss_s is not null, rank() over (partition by season order by lane_loss_s), null) as pit_rank
from known
left join stops using (season, constructor_ref)
left join median_paces using (season, constructor_ref)
left join (select * rename (ref as constructor_ref) from season_pace_ranks(paces)) using (season, constructor_ref)
