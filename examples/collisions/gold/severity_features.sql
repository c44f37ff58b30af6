select
  *,
  monthname(collision_date) as month,
  dayname(collision_date) as weekday,
  left(collision_time, 2) as hour
from silver.collisions
