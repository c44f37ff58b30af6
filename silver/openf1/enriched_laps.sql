select
    laps.* replace (coalesce(laps.is_pit_out_lap, false) as is_pit_out_lap),
    sessions.meeting_name,
    sessions.session_name,
    drivers.full_name,
    drivers.name_acronym,
    drivers.team_name,
    drivers.team_colour,
    drivers.country_code,
    drivers.headshot_url,
    coalesce(laps.lap_duration_s >= getvariable('min_lap_s'), false)
        and not coalesce(laps.is_pit_out_lap, false) as is_valid_lap
from silver.cleaned_laps as laps
left join silver.cleaned_sessions as sessions using (session_key)
left join silver.cleaned_drivers as drivers using (session_key, driver_number)
