with constants as (
    select
        1958 as first_season,
        -- Until then constructors had no point for the fastest lap, and 8 for a win: the ninth came a year after drivers'.
        1961 as last_season_of_own_scale,
        1960 as first_season_of_sixth_place
),

weekends as materialized (
    select
        race_id,
        season,
        round,
        constructor_id,
        max(columns('^constructor_(ref|name)$')),
        bool_or(is_provisional) as is_provisional,
        total_points(points, position) as scored,
        max(points::decimal(18, 3)) as best_car_points,
        min(position) filter (points > 0) as best_scoring_place,
        coalesce(list(distinct position) filter (session_name = 'Race' and position is not null), []) as places
    from silver.classifications
    where constructor_id is not null
    group by race_id, season, round, constructor_id
),

scores as (
    select
        race_id,
        weekends.season,
        weekends.round,
        constructor_id as competitor_id,
        is_provisional,
        coalesce(season_half, 1) as season_half,
        constructor_results_counted as results_counted,
        scored,
        case
            when drivers_only.is_ruled then 0
            when weekends.season <= last_season_of_own_scale
                then coalesce([8, 6, 4, 3, 2, (weekends.season >= first_season_of_sixth_place)::integer][best_scoring_place], 0)
            when is_best_car_only then coalesce(best_car_points, 0)
            else scored - coalesce(deductions.amount, 0)
        end as eligible,
        places,
        len([place for place in places if place <= 3]) as podiums,
        exclusions.is_ruled is true as is_excluded
    from weekends
    cross join constants
    left join rulings_on('no_constructor_points') as drivers_only using (season, round)
    left join rulings_on('constructor_deduction') as deductions
        on deductions.season = weekends.season and deductions.round = weekends.round and deductions.ref = constructor_ref
    left join rulings_on('constructor_excluded') as exclusions
        on exclusions.season = weekends.season and exclusions.ref = constructor_ref
    left join silver.scoring_rules using (race_id)
    where weekends.season >= first_season
),

by_f1db as (
    select *, constructor_id as competitor_id from silver.f1db_constructor_standings
),

published as (
    select 'history' as source, race_id, constructor_id as competitor_id, position, points, wins, is_excluded
    from silver.constructor_standings
    anti join (select race_id from weekends semi join rulings_on('history_misses_ruling') using (season)) using (race_id)
    qualify row_number() over (partition by race_id, constructor_id order by constructor_standings_id desc) = 1
    union all
    from f1db_standings('by_f1db')
),

offers as (
    select
        race_id,
        season_half,
        constructor_results_counted as results_counted,
        case
            when drivers_only.is_ruled or race_points = [] then 0
            when season <= last_season_of_own_scale then 8
            when is_best_car_only then race_points[1]
            else race_points[1] + race_points[2] + fastest_lap_points
        end as race_offer,
        coalesce(sprint_points[1] + sprint_points[2], 0) as sprint_offer,
        [1, 2] as winning_places
    from silver.scoring_rules
    cross join constants
    left join rulings_on('no_constructor_points') as drivers_only using (season, round)
),

after_each_round as materialized (
    from championship('scores', 'published')
),

entrants as (
    select season, constructor_id as competitor_id, arg_max(columns('^constructor_(ref|name)$'), (round, race_id))
    from weekends
    group by season, constructor_id
)

select
    standings.*,
    competitor_id as constructor_id,
    coalesce(constructors.constructor_name, entrants.constructor_name) as constructor_name,
    coalesce(constructors.constructor_ref, entrants.constructor_ref) as constructor_ref,
    constructor_nationality
from with_title_race('after_each_round', 'offers') as standings
left join entrants using (season, competitor_id)
left join recorded_constructors() as constructors on constructor_id = competitor_id
