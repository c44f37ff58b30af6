-- One row for each lap as OpenF1 states it, with times in milliseconds.
select
    session_key, driver_number, winning_ms,
    lap_number as source_lap,
    coalesce(session_kind = 'race', false) as is_race,
    epoch_ms(date_start) as stated_ms,
    round(lap_duration_s * 1000)::bigint as duration_ms
from silver.cleaned_laps
left join entries using (session_key, driver_number)
