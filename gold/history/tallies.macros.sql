-- Adds the championship to a table of tallies by `season` and `competitor_id`. Standings that a gap has stopped short of
-- the tallies are not shown beside them.
create macro with_standings(tallies, championship) as table
with seasons as (
    select
        season,
        max(round) filter (has_result or has_sprint_result) as latest_round,
        bool_or(is_final_round and has_result) as is_over,
        not bool_or(is_final_round and has_result and not follows_gap) as is_partial
    from silver.race_calendar
    group by season
),

latest as (
    select *, derived_points < max(derived_points) filter (not is_excluded) over (partition by season) as is_outscored
    from query_table(championship)
    where is_latest_round
)

select
    own.* replace (own.is_provisional or coalesce(latest.is_provisional, false) as is_provisional),
    is_partial,
    position as championship_position,
    points as championship_points,
    coalesce(differs_from_results, false) as differs_from_results,
    coalesce(position = 1 and is_over and is_outscored is not true, false) as is_champion
from query_table(tallies) as own
join seasons using (season)
left join latest on latest.season = own.season and latest.competitor_id = own.competitor_id and round >= latest_round;

-- A missing race may have been anyone's who raced in the season before it, or has since.
create macro may_lack_races(last_season) as
    coalesce(last_season + 1 >= (select min(missing_since) from silver.race_calendar), false);

-- OpenF1's results do not say who was fastest.
create macro fastest_in(race_id, fastest_lap_rank, is_start, is_provisional) as
    if(bool_or(is_provisional and is_start), null, count(distinct race_id) filter (fastest_lap_rank = 1));

create macro poles_in(race_id, is_pole) as
    if(count(is_pole) < count(*), null, count(distinct race_id) filter (is_pole));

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
        fastest_in(race_id, fastest_lap_rank, is_start, is_provisional) as fastest_laps_since_2004,
        count(distinct (race_id, position_order)) filter (position_text = 'R') as retirements,
        min(position) as best_position
    from query_table(results)
    where session_name = 'Race'
    group by team
),

weekends as (
    select
        team,
        arg_max(columns('^constructor_(name|ref|nationality)$'), (race_date, result_id)),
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

create macro share_pct(part, whole) as round(100 * part / nullif(whole, 0), 2);
