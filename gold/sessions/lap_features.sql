with laps as (
    select
        * replace (if(is_mistimed_lap, null, lap_duration_s) as lap_duration_s),
        is_safety_car or is_virtual_safety_car or is_red_flag as is_under_caution,
        -- A window never reaches across a missing lap: lags are taken within an unbroken run.
        lap_number - row_number() over (partition by session_key, driver_number order by lap_number) as run
    from silver.enriched_laps
    where session_kind = 'race' and not is_phantom_lap
),

visits as (
    select session_key, driver_number, list(lap_number) as in_laps from silver.pit_visits group by all
)

select
    *,
    lag(lap_duration_s) over unbroken as previous_lap_s,
    lag(lap_duration_s, 2) over unbroken as second_previous_lap_s,
    round(median(lap_duration_s) filter (
        where not (is_pit_in_lap or is_pit_out_lap or is_first_lap or is_under_caution)
    ) over (unbroken rows between 4 preceding and current row), 4) as recent_pace_s,
    min(lap_duration_s) filter (where is_valid_lap) over so_far as best_lap_so_far_s,
    len(list_filter(coalesce(in_laps, []), lambda in_lap: in_lap <= lap_number)) as pit_visits_so_far,
    lead(lap_duration_s) over unbroken as next_lap_s,
    lead(is_pit_in_lap) over unbroken as pits_next_lap,
    lead(is_clean_lap) over unbroken as is_next_lap_clean
from laps
left join visits using (session_key, driver_number)
window
    unbroken as (partition by session_key, driver_number, run order by lap_number),
    so_far as (partition by session_key, driver_number order by lap_number)
