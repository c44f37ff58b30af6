with located as (
  select map, victim_position_x as x, victim_position_y as y
  from silver.deaths
  where x between 0 and 800000 and y between 0 and 800000 and not (x = 0 and y = 0)
)

-- The far edges belong to the last cells.
select
  map,
  8000 * least(floor(x / 8000), 99) as cell_x,
  8000 * least(floor(y / 8000), 99) as cell_y,
  count(*) as deaths
from located
group by all
