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
