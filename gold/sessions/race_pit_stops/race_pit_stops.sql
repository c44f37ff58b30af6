with stops as (
    select
        * exclude (season, meeting_key),
        row_number() over (partition by session_key, driver_number order by lap_number) as stop_number,
        round(lane_duration_s - median(lane_duration_s) over race, 3) as lane_vs_median_s,
        if(lane_duration_s is not null, rank() over (race order by lane_duration_s), null) as lane_rank
    from silver.pit_visits
    where visit_kind = 'stop'
    window race as (partition by session_key)
),

tyres as (
    select session_key, driver_number, first_lap, last_lap, compound, is_tyre_data_doubtful from silver.tyre_stints
),

penalties as (
    select session_key, driver_number, served_lap as lap_number, sum(penalty_s) as penalty_s
    from gold.race_penalties
    where kind = 'time'
    group by all
)

select
    entries.*,
    stops.* exclude (session_key, driver_number),
    penalty_s,
    loss_s,
    tyres_off.compound as compound_before,
    tyres_on.compound as compound_after,
    (tyres_off.is_tyre_data_doubtful or tyres_on.is_tyre_data_doubtful) is true as is_tyre_data_doubtful
from stops
inner join silver.session_entries as entries using (session_key, driver_number)
left join penalties using (session_key, driver_number, lap_number)
left join stop_losses using (session_key, driver_number, lap_number)
left join tyres as tyres_off
    on (stops.session_key, stops.driver_number) = (tyres_off.session_key, tyres_off.driver_number)
    and stops.lap_number between tyres_off.first_lap and tyres_off.last_lap
left join tyres as tyres_on
    on (stops.session_key, stops.driver_number) = (tyres_on.session_key, tyres_on.driver_number)
    and stops.lap_number + 1 between tyres_on.first_lap and tyres_on.last_lap
where entries.session_kind = 'race'
