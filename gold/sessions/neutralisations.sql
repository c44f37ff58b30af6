select
    periods.*,
    sessions.meeting_name,
    sessions.session_name,
    race_ref,
    circuit_ref,
    round(epoch(ended_at) - epoch(started_at)) as period_duration_s
from silver.track_status as periods
left join silver.cleaned_sessions as sessions using (session_key)
left join silver.session_map using (session_key)
where status <> 'yellow'
