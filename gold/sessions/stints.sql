with laps as (
    select
        session_key,
        driver_number,
        stint_number,
        count(*) as clean_laps,
        median(lap_duration_s) as median_s,
        if(count(*) >= 5, regr_slope(lap_duration_s, lap_number), null) as slope_s
    from silver.enriched_laps
    where is_clean_lap
    group by all
),

phantoms as (
    select session_key, driver_number, min(lap_number) as first_phantom_lap
    from silver.enriched_laps
    where is_phantom_lap
    group by all
),

-- The feed counts a lap that was never driven into the last stint.
stints as (
    select tyre_stints.* replace (least(last_lap, first_phantom_lap - 1) as last_lap)
    from silver.tyre_stints
    left join phantoms using (session_key, driver_number)
    where first_phantom_lap is null or first_lap < first_phantom_lap
)

select
    stints.*,
    entries.* exclude (season, meeting_key, session_key, driver_number),
    last_lap - first_lap + 1 as stint_laps,
    coalesce(clean_laps, 0) as clean_laps,
    round(median_s, 4) as median_clean_lap_s,
    round(slope_s, 3) as lap_time_trend_s,
    -- 100 kg over a race at 0.03 s a kilogram makes each lap about 0.06% quicker than the one before.
    round(slope_s + 0.0006 * median_s, 3) as degradation_s
from stints
left join silver.session_entries as entries using (session_key, driver_number)
left join laps using (session_key, driver_number, stint_number)
