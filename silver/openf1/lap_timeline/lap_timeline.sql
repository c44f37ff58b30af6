-- Joins that always match are left joins, because DuckDB expects millions of rows of an inner one and prepares for them.
select
    session_key, driver_number, lap_number, season, meeting_key, session_kind, lap_duration_s, is_pit_out_lap,
    is_mistimed_lap, is_phantom_lap, running_position, gap_to_leader_s, interval_s,
    source_lap as source_lap_number,
    to_timestamp(start_ms / 1000) as started_at,
    to_timestamp(end_ms / 1000) as ended_at,
    case
        when session_kind is distinct from 'qualifying' or not has_signals or start_ms is null then null
        else 1 + (start_ms + early_out_lap_ms() >= q2_ms is true)::int + (start_ms + early_out_lap_ms() >= q3_ms is true)::int
    end as qualifying_phase
from lap_windows
left join (select * rename (lap_number as source_lap) from silver.cleaned_laps) using (session_key, driver_number, source_lap)
left join entries using (session_key, driver_number)
left join session_clocks using (session_key)
left join running_order using (session_key, driver_number, lap_number)
