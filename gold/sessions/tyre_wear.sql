-- One fit a race: lap time = driver + compound + wear × tyre age + fuel and track × lap number + traffic.
with race_laps as (
    select
        session_key, driver_number, stint_number, lap_number, compound, tyre_age_laps, lap_duration_s, is_in_traffic,
        is_clean_lap and lap_number >= first_settled_lap() and is_raining is not true
            and compound in ('SOFT', 'MEDIUM', 'HARD') and tyre_age_laps is not null and not is_tyre_data_doubtful as is_usable
    from silver.enriched_laps
    where session_kind = 'race' and not is_phantom_lap and compound is not null
),

-- Once anyone has run wet tyres the track is wet or drying, and lap times measure that.
wet_races as (
    select session_key, min(lap_number) as first_wet_lap from race_laps where compound in ('INTERMEDIATE', 'WET') group by all
),

fitted_laps as (
    select *
    from race_laps
    left join wet_races using (session_key)
    where is_usable and (first_wet_lap is null or lap_number < first_wet_lap)
    qualify count(*) over (partition by session_key, driver_number, stint_number) >= least_wear_stint_laps()
),

-- The compound with the most laps is number 1, from which offsets are measured.
compounds as (
    select
        session_key, compound,
        count(*) as laps,
        count(distinct driver_number) as drivers,
        max(tyre_age_laps) as max_tyre_age_laps,
        row_number() over by_use as compound_number,
        first(compound) over by_use as reference_compound
    from fitted_laps
    group by session_key, compound
    window by_use as (partition by session_key order by count(*) desc, compound)
),

lap_terms as (
    select
        session_key, driver_number, lap_number,
        lap_number as term_lap,
        -- Unknown traffic counts as clear air, so that the lap stays in the fit.
        (is_in_traffic is true)::int as term_traffic,
        if(compound_number = 1, tyre_age_laps, 0) as term_age_1,
        if(compound_number = 2, tyre_age_laps, 0) as term_age_2,
        if(compound_number = 3, tyre_age_laps, 0) as term_age_3,
        (compound_number = 2)::int as term_compound_2,
        (compound_number = 3)::int as term_compound_3,
        lap_duration_s::decimal(18, 3) as term_time
    from fitted_laps
    left join compounds using (session_key, compound)
),

known_terms as (
    select
        session_key, compound,
        known_slope(coefficients[1]) as fuel_and_track,
        known_step(coefficients[2]) as traffic,
        known_slope(coefficients[3:5][compound_number]) as wear,
        known_step(list_prepend({ estimate: 0, error: 0 }, coefficients[6:7])[compound_number]) as step
    from compounds
    left join lap_regression('lap_terms', 8) using (session_key)
    where drivers >= least_wear_drivers() and wear is not null
)

select
    coverage.*,
    compound, max_tyre_age_laps, reference_compound,
    coalesce(laps, 0) as laps,
    coalesce(drivers, 0) as drivers,
    wear.estimate as wear_s,
    wear.error as wear_error_s,
    step.estimate as offset_s,
    step.error as offset_error_s,
    fuel_and_track.estimate as fuel_and_track_s,
    traffic.estimate as traffic_loss_s,
    len(drivers_missing_laps) > 0 as is_missing_laps
from (select distinct session_key, compound from race_laps)
inner join gold.session_coverage as coverage using (session_key)
left join compounds using (session_key, compound)
left join known_terms using (session_key, compound)
