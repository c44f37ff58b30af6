with races as (
    select *, race_id in (select race_id from silver.classifications where is_fastest_lap is not null) as is_timed
    from silver.race_calendar
    join race_layouts() using (race_id)
    where has_result
),

layouts as (
    select
        layout_ref,
        arg_max(columns('^(circuit_(id|ref|name)|country|course_length_km|is_current_layout)$'), (race_date, race_id)),
        count(*) as races,
        min(season) as first_season,
        max(season) as last_season,
        bool_and(is_timed) as is_timed
    from races
    group by layout_ref
),

records as (
    select
        layout_ref,
        fastest_lap_ms as lap_record_ms,
        columns('^(season|race_(ref|name|date)|driver_(ref|name|code)|constructor_(ref|name))$')
    from silver.classifications
    join race_layouts() using (race_id)
    where session_name = 'Race' and is_fastest_lap and fastest_lap_ms > 0
    qualify row_number() over (partition by layout_ref order by fastest_lap_ms, race_date, position_order, result_id) = 1
),

-- A race that F1DB does not list yet was probably run on the current layout.
unplaced as (
    select distinct circuit_id, true as is_current_layout, true as has_unplaced_race
    from silver.race_calendar
    anti join race_layouts() using (race_id)
    where has_result
)

select
    *,
    round(course_length_km / lap_record_ms * 3600000, 3) as lap_record_speed_kph,
    not is_timed or has_unplaced_race is true or is_current_layout and may_lack_races(last_season) as is_partial
from layouts
left join records using (layout_ref)
left join unplaced using (circuit_id, is_current_layout)
