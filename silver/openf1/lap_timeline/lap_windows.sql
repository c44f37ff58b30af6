-- One row for each lap, with its start and end, and whether it is mistimed or was never driven.
with lap_pairs as (
    select
        *,
        if(is_repeat, null, lead(lap_number) over car) as next_lap,
        if(next_lap = lap_number + 1, lead(start_ms) over car, null) as next_start_ms,
        is_race and (
            -- The row before a lost lap can carry that lap's time, or both laps' together.
            next_lap - lap_number > lead(source_lap) over car - source_lap
            or if(lap_number = 1, next_lap > 2, abs(next_start_ms - start_ms - duration_ms) > timing_slack_ms())
        ) is true as has_stray_time
    from numbered_laps
    window car as (partition by session_key, driver_number, is_repeat order by source_lap)
)

select
    session_key, driver_number, source_lap, lap_number, start_ms,
    case
        -- Outside races a lap's stated time can run on through the stay in the garage.
        when not is_race then least(next_start_ms, start_ms + duration_ms)
        when has_stray_time then next_start_ms
        else coalesce(next_start_ms, start_ms + duration_ms)
    end as end_ms,
    duration_ms is not null as is_timed,
    has_stray_time or has_stray_number as is_mistimed_lap,
    is_repeat or is_race and (
        lap_number not between 1 and last_real_lap
        -- A car can start its last lap just ahead of the winner, so the flag's time cannot deny what the result credits.
        or start_ms > flag_ms and lap_number > coalesce(laps_credited, 0) and (duration_ms is null or lap_number > flag_lap)
    ) is true as is_phantom_lap,
    is_race and not has_stray_number and not is_phantom_lap and end_ms is not null as is_placeable
from lap_pairs
left join entries using (session_key, driver_number)
left join session_clocks using (session_key)
