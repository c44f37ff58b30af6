-- One row for each minute of the clock that a lap touches, with a margin. Joining on the minute as well as the car
-- leaves each sample one or two laps to test, not all of the driver's.
with lap_spans as (
    select
        lap_id, session_key, driver_number, start_ms, minute_ms,
        start_ms - longest_shift_ms - longest_pause_ms as from_ms,
        start_ms + lap_ms + longest_shift_ms + longest_pause_ms as to_ms
    from wanted_laps
    cross join constants
)

select
    lap_id, session_key, driver_number, start_ms, from_ms, to_ms,
    unnest(generate_series(cast(floor(from_ms / minute_ms) as bigint), cast(floor(to_ms / minute_ms) as bigint)))
        as minute_number
from lap_spans
