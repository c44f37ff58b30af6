with constants as (
    select
        1958 as first_season,
        -- Until then constructors had no point for the fastest lap, and 8 for a win: the ninth came a year after drivers'.
        1961 as last_season_of_own_scale,
        1960 as first_season_of_sixth_place
),

-- Points that a ruling took from a team but not from its drivers.
deductions (season, round, constructor_ref, deducted) as (
    values
        (1995, 1, 'benetton', 10), (1995, 1, 'williams', 6), (2000, 10, 'mclaren', 10),
        (2018, 13, 'force_india', 59), (2020, 5, 'racing_point', 15)
),

weekends as materialized (
    select
        race_id,
        season,
        round,
        race_name,
        constructor_id,
        max(columns('^constructor_(ref|name)$')),
        bool_or(is_provisional) as is_provisional,
        total_points(points, position) as scored,
        max(points::decimal(18, 3)) as best_car_points,
        min(position) filter (points > 0) as best_scoring_place,
        coalesce(list(distinct position) filter (session_name = 'Race' and position is not null), []) as places
    from silver.classifications
    where constructor_id is not null
    group by race_id, season, round, race_name, constructor_id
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
            when race_name = 'Indianapolis 500' then 0
            when weekends.season <= last_season_of_own_scale
                then coalesce([8, 6, 4, 3, 2, (weekends.season >= first_season_of_sixth_place)::integer][best_scoring_place], 0)
            when is_best_car_only then coalesce(best_car_points, 0)
            else scored - coalesce(deducted, 0)
        end as eligible,
        places,
        len([place for place in places if place <= 3]) as podiums,
        coalesce(weekends.season = 2007 and constructor_ref = 'mclaren', false) as is_excluded
    from weekends
    cross join constants
    left join deductions using (season, round, constructor_ref)
    left join silver.scoring_rules using (race_id)
    where weekends.season >= first_season
),

-- The source forgets the dropped scores of 1961 and the rulings of 1995 and 2000, so those seasons are derived.
published as (
    select race_id, constructor_id as competitor_id, position, points, wins, is_excluded
    from silver.constructor_standings
    anti join (select race_id from weekends where season in (1961, 1995, 2000)) using (race_id)
    qualify row_number() over (partition by race_id, constructor_id order by constructor_standings_id desc) = 1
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
from championship('scores', 'published') as standings
left join entrants using (season, competitor_id)
left join silver.constructors on constructor_id = competitor_id
