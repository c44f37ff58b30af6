-- One row for each race first, so that a driver with several cars in it counts once.
with appearances as (
    select
        season,
        race_id,
        driver_id,
        full_name,
        driver_nationality,
        race_date,
        first(constructor_name order by position_order, result_id) as constructor_name,
        bool_or(is_start) as is_start,
        min(position) as position,
        bool_or(is_pole) as is_pole,
        bool_or(fastest_lap_rank = 1) as was_fastest,
        bool_or(position_text = 'R') as retired,
        sum(points::decimal(18, 3)) as points
    from gold.grand_prix_results
    where season is not null
    group by all
),

tallies as (
    select
        season,
        driver_id,
        full_name,
        driver_nationality,
        first(constructor_name order by race_date desc, race_id) as constructor_name,
        count(*) as entries,
        count(*) filter (is_start) as starts,
        count(*) filter (position = 1) as wins,
        count(*) filter (position <= 3) as podiums,
        count(*) filter (is_pole) as poles,
        count(*) filter (was_fastest) as fastest_laps_since_2004,
        count(*) filter (retired and position is null) as retirements,
        sum(points) as race_points,
        min(position) as best_position,
        round(avg(position), 2) as avg_position
    from appearances
    group by all
),

sprints as (
    select season, driver_id, count(*) filter (position = 1) as wins, sum(points::decimal(18, 3)) as points
    from silver.sprint_results
    join silver.races using (race_id)
    group by all
),

latest_standings as (
    select season, driver_id, position, points, is_final_round
    from gold.driver_championship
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
left join sprints using (season, driver_id)
left join latest_standings as standings using (season, driver_id)
