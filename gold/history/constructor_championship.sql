with sprints as (
    select race_id, constructor_id, sum(points::decimal(18, 3)) as sprint_points
    from silver.sprint_results
    group by all
),

grands_prix as (
    select
        race_id,
        constructor_id,
        sum(points::decimal(18, 3)) as race_points,
        max(points::decimal(18, 3)) as best_car_points,
        min(position) filter (points > 0) as best_scoring_place,
        list(distinct position) filter (position is not null) as places,
        count(distinct position) filter (position <= 3) as podiums
    from silver.results
    group by all
),

-- Points that a ruling took from a team but not from its drivers.
deductions (season, round, constructor_ref, deducted) as (
    values
        (1995, 1, 'benetton', 10), (1995, 1, 'williams', 6), (2000, 10, 'mclaren', 10),
        (2018, 13, 'force_india', 59), (2020, 5, 'racing_point', 15)
),

scores as (
    select
        race_id,
        season,
        round,
        constructor_id as competitor_id,
        season_half,
        constructor_results_counted as results_counted,
        coalesce(race_points, 0) + coalesce(sprint_points, 0) as scored,
        case
            when race_name = 'Indianapolis 500' then 0
            -- Constructors had no point for the fastest lap, and got the ninth for a win a year after drivers.
            when season <= 1961 then coalesce([8, 6, 4, 3, 2, (season >= 1960)::integer][best_scoring_place], 0)
            when is_best_car_only then coalesce(best_car_points, 0)
            else scored - coalesce(deducted, 0)
        end as eligible,
        coalesce(places, []) as places,
        coalesce(podiums, 0) as podiums,
        coalesce(season = 2007 and constructor_ref = 'mclaren', false) as is_excluded
    from grands_prix
    full join sprints using (race_id, constructor_id)
    join silver.races using (race_id)
    join silver.scoring_rules using (race_id, season, round)
    left join silver.constructors using (constructor_id)
    left join deductions using (season, round, constructor_ref)
    where has_constructors_title and constructor_id is not null
),

-- The source forgets the dropped scores of 1961 and the rulings of 1995 and 2000, so those seasons are derived.
published as (
    select race_id, constructor_id as competitor_id, position, points, wins, is_excluded
    from silver.constructor_standings
    anti join (select race_id from scores where season in (1961, 1995, 2000)) using (race_id)
    qualify row_number() over (partition by race_id, constructor_id order by constructor_standings_id desc) = 1
),

-- championship.sql

select championship.*, competitor_id as constructor_id, constructor_name, constructor_nationality
from championship
left join silver.constructors on constructor_id = competitor_id
