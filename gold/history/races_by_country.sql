select
    coalesce(country, 'Unknown') as country,
    count(distinct race_id) as races,
    count(distinct circuit_id) as circuits,
    min(season) as first_season,
    max(season) as last_season
from gold.grand_prix_results
group by 1
