select
  year(collision_date) as year,
  type_of_collision,
  collision_severity,
  count(*) as collisions,
  sum(killed_victims) as killed_victims,
  sum(injured_victims) as injured_victims
from silver.collisions
where collision_date is not null
group by all
