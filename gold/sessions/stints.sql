with laps as (
    select
        session_key, driver_number, stint_number, lap_number, lap_duration_s, is_clean_lap, is_raining,
        -- Once anyone has run wet tyres the track is wet or drying. So it may be after rain, on unknown tyres.
        bool_or(compound in ('INTERMEDIATE', 'WET')) over so_far
            or (compound is null and bool_or(is_raining) over so_far) as is_wet_track
    from silver.enriched_laps
    window so_far as (
        partition by session_key order by if(session_kind = 'race', lap_number, epoch(started_at))
    )
),

pace as (
    select
        session_key, driver_number, stint_number,
        count(*) as clean_laps,
        median(lap_duration_s) as median_s,
        if(count(*) >= least_trend_laps(), regr_slope(lap_duration_s, lap_number), null) as slope_s,
        bool_or(is_wet_track) is true or count(*) filter (where is_raining) >= least_shower_laps() as measures_weather
    from laps
    where is_clean_lap
    group by all
)

select
    stints.*,
    entries.* exclude (season, meeting_key, session_key, driver_number),
    last_lap - first_lap + 1 as stint_laps,
    coalesce(clean_laps, 0) as clean_laps,
    round(median_s, 4) as median_clean_lap_s,
    round(slope_s, 3) as lap_time_trend_s,
    if(measures_weather, null, round(slope_s + fuel_share_per_lap() * median_s, 3)) as degradation_s
from silver.tyre_stints as stints
inner join silver.session_entries as entries using (session_key, driver_number)
left join pace using (session_key, driver_number, stint_number)
