-- One row for each car of a session, with what its result says.
select
    session_key, driver_number, session_kind, grid_position, has_result, is_dnf,
    if(session_kind = 'race' and position = 1, round(duration_s * 1000)::bigint, null) as winning_ms,
    -- A disqualified car can be credited with no laps, however many it drove.
    if(session_kind = 'race' and is_dsq is not true, laps_completed, null) as laps_credited,
    -- The lap on which a car retired is real, though never completed.
    laps_credited + (is_dnf is true)::int as last_real_lap
from silver.session_entries
