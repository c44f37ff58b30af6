-- Elsewhere a hyphen joins the marque to its engine, as in Brabham-Repco.
with exceptions (constructor_ref, first_season, marque) as (
    values
        ('arzani-volpini', 1950, 'Arzani-Volpini'), ('behra-porsche', 1950, 'Behra-Porsche'), ('tec-mec', 1950, 'Tec-Mec'),
        ('team_lotus', 1950, 'Lotus'), ('lotus_f1', 1950, 'Lotus F1'),
        ('lotus_racing', 1950, 'Lotus Racing'), ('ats', 1977, 'ATS Wheels')
),

marques as materialized (
    select
        season,
        constructor_id,
        seasons.constructor_ref,
        is_champion,
        coalesce(
            marque,
            if(contains(seasons.constructor_ref, '-'), split_part(constructor_name, '-', 1), null),
            replace(constructor_name, ' F1 Team', ''),
            'Constructor ' || constructor_id
        ) as team
    from gold.constructor_seasons as seasons
    left join exceptions on exceptions.constructor_ref = seasons.constructor_ref and season >= first_season
),

-- Counted from the results, since one race can hold a marque's cars with several engines.
results as (
    select classifications.*, team
    from silver.classifications
    join marques using (season, constructor_id)
),

titles as (
    select team, count(*) filter (is_champion) as titles, list_sort(list_distinct(list(constructor_ref))) as constructor_refs
    from marques
    group by team
)

select
    *,
    team as marque,
    may_lack_races(last_season) as is_partial,
    share_pct(wins, starts) as win_pct,
    share_pct(podiums, car_starts) as podium_pct,
    rank() over (order by wins desc) as wins_rank
from team_tallies('results')
join titles using (team)
