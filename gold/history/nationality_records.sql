with careers as (
    select 'driver' as competitor_type, driver_nationality as nationality, starts, wins, podiums, titles, is_provisional, is_partial
    from gold.driver_careers
    union all
    select 'constructor', constructor_nationality, car_starts, wins, podiums, titles, is_provisional, is_partial
    from gold.constructor_careers
)

select
    competitor_type,
    coalesce(nationality, 'Unknown') as nationality,
    count(*) as competitors,
    sum(starts) as starts,
    sum(wins) as wins,
    sum(podiums) as podiums,
    sum(titles) as titles,
    round(100 * sum(podiums) / nullif(sum(starts), 0), 2) as podium_pct,
    bool_or(is_provisional) as is_provisional,
    bool_or(is_partial) as is_partial
from careers
group by 1, 2
