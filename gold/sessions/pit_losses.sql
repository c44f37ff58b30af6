select
    season, meeting_key, session_key, meeting_name, session_name, race_ref, circuit_ref,
    coalesce(track_status, 'green') as track_status,
    count(*) as stops,
    if(stops >= least_measured_stops(), round(median(stop.loss_s), 1), null) as loss_s,
    if(stops >= least_measured_stops(), round(quantile_cont(stop.loss_s, 0.75) - quantile_cont(stop.loss_s, 0.25), 1), null)
        as loss_spread_s
from gold.race_pit_stops as stop
where stop.loss_s is not null and penalty_s is null and coalesce(lane_vs_median_s, 0) < slow_stop_s()
    and coalesce(track_status, 'green') in ('green', 'virtual_safety_car', 'safety_car')
group by all
