-- Follows a `scores` CTE (one row for each race and competitor) and a `published` one.
rounds as (
    select race_id, season, round, race_date, race_name, round = max(round) over (partition by season) as is_final_round
    from silver.races
),

so_far as (
    select rounds.race_id, scores.* exclude (race_id)
    from rounds
    join scores on scores.season = rounds.season and scores.round <= rounds.round
    where rounds.race_id in (select race_id from scores union select race_id from published)
),

totals as (
    select race_id, competitor_id, sum(scored) as points_scored, sum(podiums) as podiums
    from so_far
    group by all
),

unpublished as (
    select
        *,
        row_number() over (partition by race_id, competitor_id, season_half order by eligible desc, round) as best
    from so_far
    anti join published using (race_id)
),

counted as (
    select
        race_id,
        competitor_id,
        coalesce(sum(eligible) filter (results_counted is null or best <= results_counted), 0) as points,
        count(*) filter (list_contains(places, 1)) as wins,
        bool_or(is_excluded) as is_excluded,
        -- Sorted places compare as the countback does: most wins, then most seconds, and so on.
        list_sort(flatten(list(places))) || [999] as countback
    from unpublished
    group by race_id, competitor_id
),

standings as (
    select *, 'published' as basis
    from published
    union all by name
    select
        * exclude (countback),
        rank() over (partition by race_id order by is_excluded, points desc, countback) as position,
        'derived' as basis
    from counted
),

championship as (
    select
        * replace (if(is_excluded, null, position) as position),
        if(is_excluded, null, round(max(points) filter (not is_excluded) over (partition by race_id) - points, 3))
            as points_behind_leader
    from standings
    join rounds using (race_id)
    left join totals using (race_id, competitor_id)
)
