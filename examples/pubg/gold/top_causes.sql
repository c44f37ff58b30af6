with counted as (
  select coalesce(killed_by, 'Unknown') as killed_by, count(*) as deaths
  from silver.deaths
  group by all
)

select
  *,
  round(100 * deaths / sum(deaths) over (), 3) as share_pct,
  dense_rank() over (order by deaths desc) as cause_rank
from counted
