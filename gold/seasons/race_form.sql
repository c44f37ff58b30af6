with races as (
    select entries.*, pace.pace_rank, pace.pace_gap_pct
    from silver.session_entries as entries
    left join gold.race_pace as pace using (session_key, driver_number)
    where entries.session_name = 'Race'
)

select
    * replace (bool_or(is_provisional) over recent as is_provisional),
    count(*) over recent as races_in_window,
    if(bool_and(has_result) over recent, round(avg(position) over recent, 2), null) as avg_position_5race,
    if(bool_and(points is not null) over recent, sum(points) over recent, null) as points_5race,
    round(avg(pace_gap_pct::decimal(18, 3)) over recent, 3) as avg_pace_gap_5race_pct
from races
window recent as (
    partition by season, driver_ref
    order by session_start, session_key, driver_number rows between 4 preceding and current row
)
