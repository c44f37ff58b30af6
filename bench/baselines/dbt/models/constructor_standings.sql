select
    session_key,
    team_name,
    min(lap_duration_s) as best_lap_s,
    avg(lap_duration_s) as avg_team_pace_s,
    count(*) as total_valid_laps,
    dense_rank() over (partition by session_key order by min(lap_duration_s)) as constructor_rank
from {{ ref('enriched_laps') }}
where is_valid_lap and team_name is not null
group by session_key, team_name
