with valid_laps as (
    select * from silver.enriched_laps where is_valid_lap and team_name is not null
),

per_team as (
    select
        session_key,
        team_name,
        any_value(columns('^(season|meeting_key|meeting_name|session_name)$')),
        max(team_colour) as team_colour,
        min(lap_duration_s) as best_lap_s,
        round(avg(lap_duration_s::decimal(18, 3)), 3) as avg_team_pace_s,
        count(*) as total_valid_laps
    from valid_laps
    group by session_key, team_name
)

select *, dense_rank() over (partition by session_key order by best_lap_s) as constructor_rank
from per_team
