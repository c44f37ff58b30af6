with careers as (
    select
        constructor_id,
        arg_max(columns('^constructor_(name|ref|nationality)$'), season),
        min(season) as first_season,
        max(season) as last_season,
        count(*) as seasons,
        count(*) filter (is_champion) as titles,
        sum(columns('^(entries|starts|car_starts|wins|podiums|retirements|sprint_wins)$')),
        sum_if_known(poles) as poles,
        sum_if_known(fastest_laps) as fastest_laps,
        sum_if_known(fastest_laps_since_2004) as fastest_laps_since_2004,
        sum_if_known(points_scored::decimal(18, 3)) as points_scored,
        min(best_position) as best_position,
        bool_or(is_provisional) as is_provisional
    from gold.constructor_seasons
    group by constructor_id
)

select
    *,
    may_lack_races(last_season) as is_partial,
    share_pct(wins, starts) as win_pct,
    share_pct(podiums, car_starts) as podium_pct,
    rank() over (order by wins desc) as wins_rank
from careers
