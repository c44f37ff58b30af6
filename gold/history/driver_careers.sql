with careers as (
    select
        driver_id,
        full_name,
        driver_nationality,
        min(season) as first_season,
        max(season) as last_season,
        count(*) as seasons,
        count(*) filter (is_champion) as titles,
        sum(columns('^(entries|starts|wins|podiums|poles|fastest_laps_since_2004|retirements|sprint_wins)$')),
        sum(points_scored::decimal(18, 3)) as points_scored,
        min(best_position) as best_position
    from gold.driver_seasons
    group by driver_id, full_name, driver_nationality
)

select
    *,
    round(100 * wins / nullif(starts, 0), 2) as win_pct,
    round(100 * podiums / nullif(starts, 0), 2) as podium_pct,
    rank() over (order by wins desc) as wins_rank
from careers
