with laps as (
    select
        session_key,
        driver_number,
        min(lap_duration_s) filter (where is_legal_lap) as fastest_legal_lap_s,
        count(*) filter (where running_position = 1) as laps_led,
        count(running_position) as laps_placed
    from silver.enriched_laps
    group by all
),

stops as (
    select session_key, driver_number, count(*) as pit_stops from silver.pit_visits where visit_kind = 'stop' group by all
),

strategies as (
    select session_key, driver_number, string_agg(coalesce(compound, '?'), ' > ' order by stint_number) as tyre_strategy
    from silver.tyre_stints
    group by all
),

classified as (
    select
        *,
        min(duration_s) filter (where position = 1) over (partition by session_key) as winner_s,
        -- The source now and then swaps the cells, which leaves a race time shorter than any lap.
        session_kind = 'race' and winner_s < 600 as has_broken_times
    from silver.session_entries
    where has_result
)

select
    classified.* replace (if(has_broken_times, null, duration_s) as duration_s),
    case
        when is_dsq then 'disqualified'
        when is_dns then 'did not start'
        when is_dnf then 'did not finish'
        when position is null then 'not classified'
        else 'finished'
    end as result_status,
    grid_position - position as positions_gained,
    laps.fastest_legal_lap_s,
    if(laps.laps_placed > 0, laps.laps_led, null) as laps_led,
    if(
        session_kind = 'race' and coalesce(laps.driver_number, stops.driver_number, strategies.driver_number) is not null,
        coalesce(pit_stops, 0),
        null
    ) as pit_stops,
    if(is_dns, null, strategies.tyre_strategy) as tyre_strategy
from classified
left join laps using (session_key, driver_number)
left join stops using (session_key, driver_number)
left join strategies using (session_key, driver_number)
