with valid_laps as (
    select * from silver.enriched_laps where is_valid_lap and team_name is not null
),

-- A team is its ref, however its name is spelt. A name without one stands for itself.
teams as (
    select session_key, team_name, coalesce(max(constructor_ref), team_name) as team
    from silver.session_entries
    group by session_key, team_name
),

per_team as (
    select
        session_key,
        max(constructor_ref) as constructor_ref,
        any_value(columns('^(season|meeting_key|meeting_name|session_name|race_ref|circuit_ref)$')),
        max(team_name) as team_name,
        max(team_colour) as team_colour,
        min(lap_duration_s) as best_lap_s,
        round(avg(lap_duration_s::decimal(18, 3)), 3) as avg_team_pace_s,
        count(*) as total_valid_laps
    from valid_laps
    inner join teams using (session_key, team_name)
    group by session_key, team
),

short_teams as (
    select distinct session_key, constructor_ref, true as is_short
    from silver.session_entries
    inner join gold.session_coverage using (session_key)
    where list_contains(drivers_missing_laps, driver_number)
)

select
    per_team.*,
    dense_rank() over (partition by session_key order by best_lap_s) as constructor_rank,
    is_short is true as is_missing_laps
from per_team
left join short_teams using (session_key, constructor_ref)
