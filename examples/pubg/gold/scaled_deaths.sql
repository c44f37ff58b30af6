with deaths as (
  select * from silver.deaths
),

ranges as (
  select
    min(time_s) as first_s,
    max(time_s) as last_s,
    min(killer_placement) as best_killer,
    max(killer_placement) as worst_killer,
    min(victim_placement) as best_victim,
    max(victim_placement) as worst_victim
  from deaths
),

-- A column with a single value scales to 0.
scaled as (
  select
    map,
    time_s,
    (time_s - first_s) / greatest(last_s - first_s, 1) as scaled_time,
    (killer_placement - best_killer) / greatest(worst_killer - best_killer, 1) as scaled_killer_placement,
    (victim_placement - best_victim) / greatest(worst_victim - best_victim, 1) as scaled_victim_placement
  from deaths, ranges
)

select
  *,
  case when scaled_time < 0.4 then 'early' when scaled_time < 0.7 then 'mid' else 'late' end as game_phase
from scaled
