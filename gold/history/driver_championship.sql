with constants as (
    -- From then a driver who shared two scoring cars kept the points of one.
    select 1956 as first_season_of_one_car
),

weekends as materialized (
    select
        race_id,
        season,
        round,
        driver_id,
        max(columns('^driver_(ref|name|code)$')),
        bool_or(is_provisional) as is_provisional,
        total_points(points, position) as scored,
        coalesce(max(points::decimal(18, 3)) filter (session_name = 'Race'), 0)
            + coalesce(max(points::decimal(18, 3)) filter (session_name = 'Sprint'), 0) as best_car_points,
        coalesce(list(distinct position) filter (session_name = 'Race' and position is not null), []) as places
    from silver.classifications
    group by race_id, season, round, driver_id
),

scores as (
    select
        race_id,
        weekends.season,
        weekends.round,
        driver_id as competitor_id,
        is_provisional,
        coalesce(season_half, 1) as season_half,
        driver_results_counted as results_counted,
        scored,
        if(weekends.season >= first_season_of_one_car, best_car_points, scored) as eligible,
        places,
        coalesce(list_min(places) <= 3, false)::integer as podiums,
        exclusions.is_ruled is true as is_excluded
    from weekends
    cross join constants
    left join silver.scoring_rules using (race_id)
    left join rulings_on('driver_excluded') as exclusions
        on exclusions.season = weekends.season and exclusions.round = weekends.round and exclusions.ref = driver_ref
),

by_f1db as (
    select *, driver_id as competitor_id from silver.f1db_driver_standings
),

published as (
    select 'history' as source, race_id, driver_id as competitor_id, position, points, wins, is_excluded
    from silver.driver_standings
    qualify row_number() over (partition by race_id, driver_id order by driver_standings_id desc) = 1
    union all
    from f1db_standings('by_f1db')
),

offers as (
    select
        race_id,
        season_half,
        driver_results_counted as results_counted,
        coalesce(race_points[1] + fastest_lap_points, 0) as race_offer,
        coalesce(sprint_points[1], 0) as sprint_offer,
        [1] as winning_places
    from silver.scoring_rules
),

after_each_round as materialized (
    from championship('scores', 'published')
),

entrants as (
    select season, driver_id as competitor_id, max(columns('^driver_(ref|name|code)$'))
    from weekends
    group by season, driver_id
)

select
    standings.*,
    competitor_id as driver_id,
    coalesce(drivers.full_name, driver_name) as full_name,
    coalesce(drivers.full_name, driver_name) as driver_name,
    coalesce(drivers.driver_ref, entrants.driver_ref) as driver_ref,
    coalesce(name_acronym, driver_code) as driver_code,
    driver_nationality
from with_title_race('after_each_round', 'offers') as standings
left join entrants using (season, competitor_id)
left join recorded_drivers() as drivers on driver_id = competitor_id
