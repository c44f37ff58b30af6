-- A car is a place in a race's list of results: drivers who shared one have the same.
with tallies as (
    select
        season,
        constructor_id,
        constructor_name,
        constructor_nationality,
        count(distinct race_id) as entries,
        count(distinct race_id) filter (is_start) as starts,
        count(distinct (race_id, position_order)) filter (is_start) as car_starts,
        count(distinct race_id) filter (position = 1) as wins,
        count(distinct (race_id, position)) filter (top_3) as podiums,
        count(distinct race_id) filter (is_pole) as poles,
        count(distinct race_id) filter (fastest_lap_rank = 1) as fastest_laps_since_2004,
        count(distinct (race_id, position_order)) filter (position_text = 'R') as retirements,
        sum(points::decimal(18, 3)) as race_points,
        min(position) as best_position
    from gold.grand_prix_results
    where season is not null and constructor_id is not null
    group by all
),

sprints as (
    select season, constructor_id, count(*) filter (position = 1) as wins, sum(points::decimal(18, 3)) as points
    from silver.sprint_results
    join silver.races using (race_id)
    group by all
),

latest_standings as (
    select season, constructor_id, position, points, is_final_round
    from gold.constructor_championship
    qualify rank() over (partition by season order by round desc, race_id) = 1
)

select
    tallies.*,
    coalesce(sprints.wins, 0) as sprint_wins,
    coalesce(race_points, 0) + coalesce(sprints.points, 0) as points_scored,
    standings.position as championship_position,
    standings.points as championship_points,
    coalesce(standings.position = 1 and is_final_round, false) as is_champion
from tallies
left join sprints using (season, constructor_id)
left join latest_standings as standings using (season, constructor_id)
