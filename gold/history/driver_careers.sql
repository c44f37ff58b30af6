with careers as (
    select
        driver_id,
        arg_max(columns('^(full_name|driver_(ref|name|code|nationality))$'), season),
        min(season) as first_season,
        max(season) as last_season,
        count(*) as seasons,
        count(*) filter (is_champion) as titles,
        sum(columns('^(entries|starts|wins|podiums|retirements|sprint_wins)$')),
        sum_if_known(poles) as poles,
        sum_if_known(fastest_laps) as fastest_laps,
        sum_if_known(grand_slams) as grand_slams,
        sum_if_known(fastest_laps_since_2004) as fastest_laps_since_2004,
        sum_if_known(points_scored::decimal(18, 3)) as points_scored,
        min(best_position) as best_position,
        bool_or(is_provisional) as is_provisional
    from gold.driver_seasons
    group by driver_id
)

select
    *,
    may_lack_races(last_season) as is_partial,
    share_pct(wins, starts) as win_pct,
    share_pct(podiums, starts) as podium_pct,
    rank() over (order by wins desc) as wins_rank
from careers
