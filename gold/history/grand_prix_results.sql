with winners as (
    select race_id, max(laps_completed) as winner_laps, min(race_time_ms) as winner_time_ms
    from silver.results
    where position = 1
    group by all
),

gridded_races as (
    select distinct race_id, true as has_grid from silver.results where grid_position is not null
),

fastest_qualifiers as (
    select distinct race_id, driver_id, true as qualified_first from silver.qualifying where qualifying_position = 1
)

select
    results.*,
    season,
    round,
    race_date,
    race_name,
    circuit_id,
    circuit_name,
    country,
    full_name,
    driver_nationality,
    constructor_name,
    constructor_nationality,
    status,
    grid_position - position as positions_gained,
    if(position is not null and laps_completed <= winner_laps, winner_laps - laps_completed, null) as gap_to_winner_laps,
    if(gap_to_winner_laps = 0, race_time_ms - winner_time_ms, null) as gap_to_winner_ms,
    coalesce(if(has_grid, grid_position = 1, qualified_first), false) as is_pole,
    coalesce(position <= 3, false) as top_3,
    is_start and count(*) filter (is_start) over (partition by race_id, position_order) > 1 as is_shared_drive,
    coalesce(lower(status) = 'finished' and laps_completed < winner_laps, false) as has_doubtful_status
from silver.results
left join winners using (race_id)
left join gridded_races using (race_id)
left join fastest_qualifiers using (race_id, driver_id)
left join silver.races using (race_id)
left join silver.circuits using (circuit_id)
left join silver.drivers using (driver_id)
left join silver.constructors using (constructor_id)
left join silver.status using (status_id)
