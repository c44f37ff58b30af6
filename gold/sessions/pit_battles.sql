with laps as materialized (
    select
        session_key, driver_number, lap_number, is_pit_in_lap, is_neutralised,
        epoch(ended_at) as end_s,
        is_wet_tyre(compound) as is_on_wet_tyres
    from silver.enriched_laps
    where session_kind = 'race' and not is_phantom_lap
),

stops as materialized (
    select session_key, driver_number, lap_number, track_status, penalty_s, lane_vs_median_s, lap_number - 1 as lap_before
    from gold.race_pit_stops
),

-- The rival's first stop from the driver's on. Stopping on the same lap is no undercut.
answers as (
    select
        session_key, stops.driver_number, stops.lap_number, stops.lap_before,
        rivals.driver_number as rival_number,
        min(rivals.lap_number) as rival_lap_number
    from stops
    inner join stops as rivals using (session_key)
    where stops.track_status is null and rivals.lap_number between stops.lap_number and stops.lap_number + battle_laps()
    group by all
    having rival_lap_number > stops.lap_number
),

-- A battle runs from the line before the driver's in-lap to the end of the rival's out-lap.
battles as (
    select
        answers.*,
        round(max(car.end_s - rival.end_s) filter (where car.lap_number = lap_before), 3) as gap_before_s,
        round(max(car.end_s - rival.end_s) filter (where car.lap_number = rival_lap_number + 1), 3) as gap_after_s,
        bool_or((car.is_neutralised or rival.is_neutralised) and car.lap_number > lap_before) as is_neutralised,
        count_if(car.is_pit_in_lap) + count_if(rival.is_pit_in_lap) as visits,
        bool_or(car.is_on_wet_tyres or rival.is_on_wet_tyres) as has_wet_tyres
    from answers
    inner join laps as car
        on (answers.session_key, answers.driver_number) = (car.session_key, car.driver_number)
        and car.lap_number between lap_before and rival_lap_number + 1
    inner join laps as rival
        on (answers.session_key, rival_number, car.lap_number) = (rival.session_key, rival.driver_number, rival.lap_number)
    group by all
    having abs(gap_before_s) <= battle_gap_s()
)

select
    entries.*,
    battles.* exclude (session_key, driver_number),
    rivals.driver_ref as rival_ref,
    rivals.driver_name as rival_name,
    rivals.constructor_ref as rival_constructor_ref,
    round(gap_before_s - gap_after_s, 3) as gained_s,
    gap_before_s < 0 as is_ahead_before,
    gap_after_s < 0 as is_ahead_after,
    case
        when is_neutralised then 'neutralisation'
        when visits > 2 then 'extra_stop'
        when coalesce(own_stop.penalty_s, rival_stop.penalty_s) is not null then 'penalty'
        when greatest(own_stop.lane_vs_median_s, rival_stop.lane_vs_median_s) >= slow_stop_s() then 'slow_stop'
        when has_wet_tyres then 'wet_tyres'
    end as disturbed_by
from battles
left join stops as own_stop using (session_key, driver_number, lap_number)
left join stops as rival_stop
    on (battles.session_key, rival_number, rival_lap_number) = (rival_stop.session_key, rival_stop.driver_number, rival_stop.lap_number)
left join silver.session_entries as entries
    on (battles.session_key, battles.driver_number) = (entries.session_key, entries.driver_number)
left join silver.session_entries as rivals on (battles.session_key, rival_number) = (rivals.session_key, rivals.driver_number)
