select * from silver.enriched_laps where session_kind = 'race' and not is_phantom_lap
