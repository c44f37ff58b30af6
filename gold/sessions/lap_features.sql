with laps as not materialized (
    select * replace (if(is_mistimed_lap, null, lap_duration_s) as lap_duration_s)
    from silver.enriched_laps
    where session_kind = 'race' and not is_phantom_lap
),

-- A window never reaches across a missing lap: lags are taken within an unbroken run.
runs as (
    select
        session_key, driver_number, lap_number, lap_duration_s, is_pit_in_lap, is_clean_lap,
        not (is_pit_in_lap or is_pit_out_lap or is_first_lap or is_safety_car or is_virtual_safety_car or is_red_flag)
            as shows_pace,
        lap_number - row_number() over so_far as run,
        min(if(is_valid_lap, lap_duration_s, null)) over so_far as best_lap_so_far_s
    from laps
    window so_far as (partition by session_key, driver_number order by lap_number rows unbounded preceding)
),

neighbours as (
    select
        session_key, driver_number, lap_number, best_lap_so_far_s,
        lag(lap_duration_s) over unbroken as previous_lap_s,
        lag(lap_duration_s, 2) over unbroken as second_previous_lap_s,
        round(median(lap_duration_s) filter (where shows_pace) over (unbroken rows between 4 preceding and current row), 4)
            as recent_pace_s,
        lead(lap_duration_s) over unbroken as next_lap_s,
        lead(is_pit_in_lap) over unbroken as pits_next_lap,
        lead(is_clean_lap) over unbroken as is_next_lap_clean
    from runs
    window unbroken as (partition by session_key, driver_number, run order by lap_number)
),

visits as (
    select session_key, driver_number, list(lap_number) as in_laps from silver.pit_visits group by all
),

sessions as (
    select session_key, min(session_start) as session_start from silver.session_entries group by all
)

select *, len(list_filter(coalesce(in_laps, []), lambda in_lap: in_lap <= lap_number)) as pit_visits_so_far
from laps
left join neighbours using (session_key, driver_number, lap_number)
left join visits using (session_key, driver_number)
left join sessions using (session_key)
