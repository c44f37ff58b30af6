-- One row for each sound lap, with its odometer at the start, at the two sector lines and at the finish.
with lines as (
    select aligned_laps.*, unnest(generate_series(0, 3)) as line from aligned_laps
),

line_times as (
    select
        lap_id, line,
        shift_ms + case line when 0 then 0 when 1 then line_1_ms when 2 then line_2_ms else lap_ms end as line_ms
    from lines
),

crossings as (
    select
        sample_pairs.lap_id, line,
        odometer - ticks
            + (line_ms - at_ms) * (2 * speed_kph + (next_kph - speed_kph) * (line_ms - at_ms) / (next_ms - at_ms)) as line_ticks
    from sample_pairs
    inner join line_times on sample_pairs.lap_id = line_times.lap_id
    where at_ms <= line_ms and line_ms < next_ms
),

lap_crossings as (
    select
        lap_id,
        max(case when line = 0 then line_ticks end) as ticks_0,
        max(case when line = 1 then line_ticks end) as ticks_1,
        max(case when line = 2 then line_ticks end) as ticks_2,
        max(case when line = 3 then line_ticks end) as ticks_3
    from crossings
    group by lap_id
)

select
    lap_crossings.*, session_key, shift_ms, usual_ticks,
    floor(fine * (ticks_1 - ticks_0) / (ticks_3 - ticks_0)) as share_1,
    floor(fine * (ticks_2 - ticks_0) / (ticks_3 - ticks_0)) as share_2
from lap_crossings
inner join aligned_laps on lap_crossings.lap_id = aligned_laps.lap_id
cross join constants
where ticks_3 > ticks_0
