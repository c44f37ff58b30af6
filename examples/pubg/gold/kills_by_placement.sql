select killer_placement, count(*) as kills
from silver.deaths
where killer_placement is not null
group by all
