with visits as (
    select visits.*, entries.* exclude (season, meeting_key, session_key, driver_number)
    from silver.pit_visits as visits
    inner join silver.session_entries as entries using (session_key, driver_number)
    where entries.session_kind = 'race' and visits.visit_kind = 'stop'
)

select
    visits.*,
    row_number() over (partition by visits.session_key, visits.driver_number order by lap_number) as stop_number,
    tyres_off.compound as compound_before,
    tyres_on.compound as compound_after,
    (tyres_off.is_tyre_data_doubtful or tyres_on.is_tyre_data_doubtful) is true as is_tyre_data_doubtful,
    round(lane_duration_s - median(lane_duration_s) over race, 3) as lane_vs_median_s,
    if(lane_duration_s is not null, rank() over (race order by lane_duration_s), null) as lane_rank
from visits
left join silver.tyre_stints as tyres_off
    on (visits.session_key, visits.driver_number) = (tyres_off.session_key, tyres_off.driver_number)
    and visits.lap_number between tyres_off.first_lap and tyres_off.last_lap
left join silver.tyre_stints as tyres_on
    on (visits.session_key, visits.driver_number) = (tyres_on.session_key, tyres_on.driver_number)
    and visits.lap_number + 1 between tyres_on.first_lap and tyres_on.last_lap
window race as (partition by visits.session_key)
