-- One row for each lap in which the car keeps moving, its samples neither pause nor freeze, and its length is usual.
with lap_pairs as (
    select sample_pairs.*, lap_ms
    from sample_pairs
    inner join wanted_laps on sample_pairs.lap_id = wanted_laps.lap_id
    cross join constants
    where next_ms > -longest_shift_ms and at_ms <= lap_ms + longest_shift_ms
),

-- While a speed holds, the odometer less that speed times the clock stays the same, and so names the run.
steady_runs as (
    select lap_id, speed_kph, odometer - 2.0 * speed_kph * next_ms as run, steady_rpm, sum(next_ms - at_ms) as steady_ms
    from lap_pairs
    where next_kph = speed_kph
    group by 1, 2, 3, 4
),

frozen_laps as (
    select lap_id
    from steady_runs
    cross join constants
    group by lap_id, speed_kph, run, longest_steady_ms, longest_pause_ms
    having sum(steady_ms) > longest_steady_ms or max(case when steady_rpm is not null then steady_ms end) > longest_pause_ms
),

unbroken_laps as (
    select
        lap_id,
        max(case when at_ms <= 0 and next_ms > 0 then speed_kph end) as start_kph,
        floor(max(case when at_ms <= 0 then odometer - ticks * greatest(next_ms, 0) / (next_ms - at_ms) end)) as start_ticks,
        floor(max(case when at_ms <= lap_ms then odometer - ticks * greatest(next_ms - lap_ms, 0) / (next_ms - at_ms) end))
            as end_ticks
    from lap_pairs
    cross join constants
    group by lap_id, lap_ms, longest_shift_ms, longest_pause_ms
    having min(at_ms) <= -longest_shift_ms
        and max(next_ms) > lap_ms + longest_shift_ms
        and min(ticks) > 0
        and max(next_ms - at_ms) <= longest_pause_ms
),

measured_laps as (
    select
        wanted_laps.*, start_kph, start_ticks,
        end_ticks - start_ticks as lap_ticks,
        median(end_ticks - start_ticks) over (partition by session_key) as usual_ticks
    from wanted_laps
    inner join unbroken_laps on wanted_laps.lap_id = unbroken_laps.lap_id
    anti join frozen_laps on wanted_laps.lap_id = frozen_laps.lap_id
    where end_ticks > start_ticks
)

select measured_laps.*, lap_ticks / stations as station_ticks
from measured_laps
cross join constants
where abs(lap_ticks - usual_ticks) * 100 <= usual_ticks * length_slack_pct
