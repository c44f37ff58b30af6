-- One row for each lap, with the number and start that the repairs give it.
with shifts as (
    select
        session_key, driver_number, laps.source_lap,
        sum(laps_gained)::int as laps_gained,
        -- What is left once the timestamps are back is only their jitter.
        if(abs(sum(drift_ms)) > timing_slack_ms(), sum(drift_ms), 0)::bigint as drift_ms,
        arg_max(is_doubted, repairs.source_lap) as is_doubted
    from dated_laps as laps
    inner join lap_repairs as repairs using (session_key, driver_number)
    where repairs.source_lap <= laps.source_lap
    group by all
),

shifted_laps as (
    select
        session_key, driver_number, source_lap, is_race, is_repeat, duration_ms,
        start_ms - coalesce(drift_ms, 0) as start_ms,
        source_lap + if(is_repeat, 0, coalesce(laps_gained, 0)) as lap_number,
        (is_doubted and not is_repeat) is true as has_stray_number
    from dated_laps
    left join shifts using (session_key, driver_number, source_lap)
),

cars_with_repeats as (
    select
        session_key, driver_number,
        max(lap_number) as last_lap,
        list(lap_number) filter (where not is_repeat) as driven_laps,
        list_sort(list(lap_number) filter (where is_repeat)) as repeated_laps
    from shifted_laps
    semi join (from dated_laps where is_race and is_repeat) using (session_key, driver_number)
    group by all
)

-- A repeat whose number another lap now has goes to the end.
select shifted_laps.* replace (
    if(is_repeat and list_contains(driven_laps, lap_number), last_lap + list_position(repeated_laps, lap_number), lap_number)
        as lap_number
)
from shifted_laps
left join cars_with_repeats using (session_key, driver_number)
