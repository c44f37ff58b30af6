with entries as (
    -- A stand-in can race under two numbers in one season.
    select
        entries.*,
        pace.pace_gap_pct,
        arg_max(driver_number, (session_start, driver_number)) over (
            partition by entries.season, coalesce(entries.name_acronym, driver_number::varchar)
        ) as latest_number
    from silver.session_entries as entries
    left join gold.race_pace as pace using (session_key, driver_number)
    where session_kind <> 'practice'
),

fastest_laps as (
    select session_key, driver_number, true as is_fastest
    from gold.session_results
    where session_name = 'Race' and result_status <> 'disqualified'
    qualify fastest_legal_lap_s = min(fastest_legal_lap_s) over (partition by session_key)
),

per_driver as (
    select
        season,
        latest_number as driver_number,
        arg_max(columns('^(full_name|name_acronym|team_name|team_colour)$'), session_start),
        count(*) filter (where session_name = 'Race') as races_held,
        coalesce(sum(points), 0) as points,
        count(*) filter (where session_name = 'Race' and position = 1) as wins,
        count(*) filter (where session_name = 'Race' and position <= 3) as podiums,
        count(*) filter (where session_name = 'Qualifying' and position = 1) as qualifying_wins,
        count(*) filter (where is_fastest) as fastest_laps,
        count(*) filter (where session_name = 'Race' and is_dnf) as retirements,
        round(avg(grid_position - position) filter (where session_name = 'Race'), 2) as avg_positions_gained,
        round(median(pace_gap_pct) filter (where session_name = 'Race'), 3) as median_pace_gap_pct,
        list(position order by position) filter (where session_name = 'Race' and position is not null) as finishes
    from entries
    left join fastest_laps using (session_key, driver_number)
    group by season, latest_number
)

select
    *,
    -- Ties are settled as in the championship: most wins, then most second places, and so on.
    rank() over (partition by season order by points desc, list_append(coalesce(finishes, []), 999)) as points_rank,
    if(median_pace_gap_pct is not null, rank() over (partition by season order by median_pace_gap_pct), null)
        as season_pace_rank
from per_driver
