with results as (
    select
        *,
        max(laps_completed) filter (position = 1) over race as winner_laps,
        min(race_time_ms) filter (position = 1) over race as winner_time_ms
    from silver.classifications
    where session_name = 'Race'
    window race as (partition by race_id)
),

-- These count only for a race in which every lap has a leader.
led_by_history as (
    select race_id, driver_id, laps_led, sum(laps_led) over (partition by race_id) as laps_with_leader
    from gold.grand_prix_pace
),

led_by_openf1 as (
    select race_ref, driver_ref, min(laps_led) as laps_led
    from gold.session_results
    where session_name = 'Race'
    group by all
)

select
    results.*,
    coalesce(openf1.laps_led, if(max(laps_with_leader) over race >= winner_laps, coalesce(history.laps_led, 0), null)) as laps_led,
    grid_position - position as positions_gained,
    if(position is not null and laps_completed <= winner_laps, winner_laps - laps_completed, null) as gap_to_winner_laps,
    if(gap_to_winner_laps = 0, race_time_ms - winner_time_ms, null) as gap_to_winner_ms,
    coalesce(position <= 3, false) as top_3,
    coalesce(lower(status) = 'finished' and laps_completed < winner_laps, false) as has_doubtful_status
from results
left join led_by_history as history using (race_id, driver_id)
left join led_by_openf1 as openf1 using (race_ref, driver_ref)
window race as (partition by race_id)
