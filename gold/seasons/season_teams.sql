with entries as (
    select
        entries.*,
        -- A team's pace in a race is that of its faster car.
        if(
            row_number() over (partition by session_key, entries.team_name order by pace.pace_gap_pct, driver_number) = 1,
            pace.pace_gap_pct,
            null
        ) as pace_gap_pct
    from silver.session_entries as entries
    left join gold.race_pace as pace using (session_key, driver_number)
    where session_kind <> 'practice' and entries.team_name is not null
),

results as (
    select
        season,
        team_name,
        arg_max(team_colour, (session_start, driver_number)) as team_colour,
        count(distinct session_key) filter (where session_name = 'Race') as races_held,
        coalesce(sum(points), 0) as points,
        count(*) filter (where session_name = 'Race' and position = 1) as wins,
        count(*) filter (where session_name = 'Race' and position <= 3) as podiums,
        count(*) filter (where session_name = 'Qualifying' and position = 1) as qualifying_wins,
        round(median(pace_gap_pct) filter (where session_name = 'Race'), 3) as median_pace_gap_pct,
        list(position order by position) filter (where session_name = 'Race' and position is not null) as finishes
    from entries
    group by season, team_name
),

stops as (
    select
        season,
        team_name,
        count(*) as pit_stops,
        round(median(lane_vs_median_s), 3) as lane_loss_s,
        count(stop_duration_s) as timed_stops,
        round(median(stop_duration_s), 2) as median_stop_s,
        min(stop_duration_s) as fastest_stop_s
    from gold.race_pit_stops
    group by season, team_name
)

select
    *,
    rank() over (partition by season order by points desc, list_append(coalesce(finishes, []), 999)) as points_rank,
    if(median_pace_gap_pct is not null, rank() over (partition by season order by median_pace_gap_pct), null)
        as season_pace_rank,
    if(lane_loss_s is not null, rank() over (partition by season order by lane_loss_s), null)
        as pit_rank
from results
left join stops using (season, team_name)
