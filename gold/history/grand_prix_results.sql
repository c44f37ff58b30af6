with results as (
    select
        *,
        max(laps_completed) filter (position = 1) over race as winner_laps,
        min(race_time_ms) filter (position = 1) over race as winner_time_ms
    from silver.classifications
    where session_name = 'Race'
    window race as (partition by race_id)
)

select
    *,
    grid_position - position as positions_gained,
    if(position is not null and laps_completed <= winner_laps, winner_laps - laps_completed, null) as gap_to_winner_laps,
    if(gap_to_winner_laps = 0, race_time_ms - winner_time_ms, null) as gap_to_winner_ms,
    coalesce(position <= 3, false) as top_3,
    coalesce(lower(status) = 'finished' and laps_completed < winner_laps, false) as has_doubtful_status
from results
