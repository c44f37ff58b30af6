-- From 1967 to 1980 the season was split in two, and each half had its own limit.
with limits (first_season, last_season, first_half_rounds, first_half_limit, second_half_limit) as (
    values
        (1950, 1953, null, 4, null), (1954, 1957, null, 5, null), (1958, 1958, null, 6, null),
        (1959, 1959, null, 5, null), (1960, 1960, null, 6, null), (1961, 1962, null, 5, null),
        (1963, 1965, null, 6, null), (1966, 1966, null, 5, null),
        (1967, 1967, 6, 5, 4), (1968, 1968, 6, 5, 5), (1969, 1969, 6, 5, 4), (1970, 1970, 7, 6, 5),
        (1971, 1971, 6, 5, 4), (1972, 1972, 6, 5, 5), (1973, 1974, 8, 7, 6), (1975, 1975, 7, 6, 6),
        (1976, 1976, 8, 7, 7), (1977, 1977, 9, 8, 7), (1978, 1978, 8, 7, 7), (1979, 1979, 7, 4, 4),
        (1980, 1980, 7, 5, 5), (1981, 1990, null, 11, null)
)

select
    race_id,
    season,
    round,
    if(round > first_half_rounds, 2, 1) as season_half,
    if(season_half = 1, first_half_limit, second_half_limit) as driver_results_counted,
    if(season between 1958 and 1978, driver_results_counted, null) as constructor_results_counted,
    season >= 1958 as has_constructors_title,
    season between 1958 and 1978 as is_best_car_only,
    -- Double points are announced, but nobody knows beforehand that a race will be cut short.
    if(is_cancelled, [], [points * greatest(factors.amount, 1) for points in points_of_era(season, 'Race', null)]) as race_points,
    if(has_sprint_result or has_sprint and not is_cancelled, points_of_era(season, 'Sprint', null), []) as sprint_points,
    if(is_cancelled, 0, fastest_lap_point(season, 'Race', 1)) as fastest_lap_points
from silver.race_calendar
left join rulings_on('points_factor') as factors using (season, round)
left join limits on season between first_season and last_season
where season is not null
