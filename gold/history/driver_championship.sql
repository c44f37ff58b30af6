with sprints as (
    select race_id, driver_id, sum(points::decimal(18, 3)) as sprint_points
    from silver.sprint_results
    group by all
),

grands_prix as (
    select
        race_id,
        driver_id,
        sum(points::decimal(18, 3)) as race_points,
        max(points::decimal(18, 3)) as best_car_points,
        list(position) filter (position is not null) as places,
        max((position <= 3)::integer) as podiums
    from silver.results
    group by all
),

scores as (
    select
        race_id,
        season,
        round,
        driver_id as competitor_id,
        season_half,
        driver_results_counted as results_counted,
        coalesce(race_points, 0) + coalesce(sprint_points, 0) as scored,
        -- From 1956 a driver who shared two scoring cars kept the points of one.
        if(season >= 1956, coalesce(best_car_points, 0) + coalesce(sprint_points, 0), scored) as eligible,
        coalesce(places, []) as places,
        coalesce(podiums, 0) as podiums,
        coalesce(season = 1997 and round = 17 and driver_ref = 'michael_schumacher', false) as is_excluded
    from grands_prix
    full join sprints using (race_id, driver_id)
    join silver.scoring_rules using (race_id)
    left join silver.drivers using (driver_id)
),

published as (
    select race_id, driver_id as competitor_id, position, points, wins, is_excluded
    from silver.driver_standings
    qualify row_number() over (partition by race_id, driver_id order by driver_standings_id desc) = 1
),

-- championship.sql

select championship.*, competitor_id as driver_id, full_name, driver_nationality
from championship
left join silver.drivers on driver_id = competitor_id
