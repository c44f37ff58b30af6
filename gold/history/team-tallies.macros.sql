-- For each `team` of a table of classifications. A car is a place in a race's list: drivers who shared one have the same.
create macro team_tallies(results) as table
with races as (
    select
        team,
        count(distinct race_id) as entries,
        count(distinct race_id) filter (is_start) as starts,
        count(distinct (race_id, position_order)) filter (is_start) as car_starts,
        count(distinct race_id) filter (position = 1) as wins,
        count(distinct (race_id, position)) filter (position <= 3) as podiums,
        poles_in(race_id, is_pole) as poles,
        races_with(race_id, is_fastest_lap, is_start) as fastest_laps,
        races_with(race_id, season >= 2004 and is_fastest_lap, is_start) as fastest_laps_since_2004,
        count(distinct (race_id, position_order)) filter (position_text = 'R') as retirements,
        min(position) as best_position
    from query_table(results)
    where session_name = 'Race'
    group by team
),

weekends as (
    select
        team,
        arg_max(columns('^constructor_(name|ref|nationality)$'), (race_date, session_name, result_id)),
        min(season) as first_season,
        max(season) as last_season,
        count(distinct season) as seasons,
        count(*) filter (session_name = 'Sprint' and position = 1) as sprint_wins,
        total_points(points, position) as points_scored,
        bool_or(is_provisional) as is_provisional
    from query_table(results)
    group by team
)

select *
from races
join weekends using (team);
