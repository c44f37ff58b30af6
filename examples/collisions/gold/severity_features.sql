select
  * exclude (case_id, collision_date, collision_time),
  monthname(collision_date) as month,
  dayname(collision_date) as weekday,
  left(collision_time, 2) as hour
from silver.collisions
