select
    coalesce(country, 'Unknown') as country,
    count(*) as races,
    count(distinct circuit_id) as circuits,
    min(season) as first_season,
    max(season) as last_season,
    bool_or(is_provisional and not is_in_history) as is_provisional,
    may_lack_races(max(season)) as is_partial
from silver.race_calendar
where has_result
group by 1
