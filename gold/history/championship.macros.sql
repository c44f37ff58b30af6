-- The last season in which any result was dropped.
create macro last_season_of_dropped_scores() as 1990;

-- From then the history gives no place before a first classified finish, and breaks a dead heat by who got there first.
-- Derived standings do the same, so that they do not move when it catches up.
create macro first_season_without_ties() as 2025;

create macro best_results(points, counted) as
    coalesce(list_sum(list_reverse_sort(points)[:coalesce(counted, len(points))]), 0);

-- F1DB ranks a marque once for each engine. A round in which that splits one of our competitors is left out.
create macro f1db_standings(standings) as table
    select 'f1db' as source, races.race_id, competitor_id, position, points, null::integer as wins, is_excluded
    from query_table(standings) as f1db
    join silver.listed_races as races on races.season = f1db.season and f1db_round = f1db.round
    qualify count(distinct competitor_id) over (partition by races.race_id) = count(*) over (partition by races.race_id);

-- The standings after each round of silver.race_calendar, from two tables with a row for each race and competitor:
-- `scores` has what the results give, and `published` the standings of each `source`.
create macro championship(scores, published) as table
with rounds as materialized (
    select *
    from silver.race_calendar
    where season is not null
),

credible as materialized (
    select standings.*, season, round
    from query_table(published) as standings
    join rounds using (race_id)
    where if(source = 'f1db', accepts_f1db_standings, accepts_published_standings)
),

totals as materialized (
    select
        rounds.race_id,
        competitor_id,
        if(follows_gap, null, sum(scored)) as points_scored,
        if(follows_gap, null, sum(podiums)) as podiums,
        list(eligible) filter (season_half = 1) as first_half_scores,
        list(eligible) filter (season_half = 2) as second_half_scores,
        if(follows_gap, null,
            best_results(first_half_scores, max(results_counted) filter (season_half = 1))
            + best_results(second_half_scores, max(results_counted) filter (season_half = 2))
        ) as derived_points,
        count(*) filter (list_contains(places, 1)) as derived_wins,
        bool_or(is_excluded) as is_struck_out,
        -- Sorted places compare as the countback does: most wins, then most seconds, and so on.
        list_sort(flatten(list(places))) || [999] as countback,
        min((list_min(places), so_far.round))[2] as round_of_best_place,
        bool_or(so_far.is_provisional) as is_provisional
    from rounds
    join query_table(scores) as so_far on so_far.season = rounds.season and so_far.round <= rounds.round
    where has_result or has_sprint_result
    group by rounds.race_id, competitor_id, follows_gap
),

-- F1DB's standings win, unless the history's are those of the results. Those also rank everyone without points.
fits as (
    select
        race_id,
        source,
        source = 'history' and bool_and(is_excluded or not points_differ(points, coalesce(derived_points, 0))) as is_confirmed
    from credible
    left join totals using (race_id, competitor_id)
    group by race_id, source
),

believed as materialized (
    from credible
    semi join (select race_id, arg_min(source, (not is_confirmed, source_rank(source))) as source from fits group by race_id)
        using (race_id, source)
),

compared as (
    select
        rounds.* exclude (is_provisional),
        competitor_id,
        totals.* exclude (race_id, competitor_id, is_provisional),
        believed.* exclude (race_id, competitor_id, season, round),
        count(believed.season) over (partition by race_id) > 0 as is_round_published,
        believed.season is not null as is_published,
        min(source) over (partition by race_id) = 'f1db' and derived_points = 0 and not is_published as is_unranked,
        not is_round_published and bool_or(totals.is_provisional) over (partition by race_id) as is_provisional,
        -- A ruling that the published standings know of, and the results do not, holds in the rounds after them.
        last_value(if(rounds.season > last_season_of_dropped_scores(), points - derived_points, null) ignore nulls) over (
            partition by rounds.season, competitor_id order by rounds.round, race_id
        ) as ruling
    from totals
    full join believed using (race_id, competitor_id)
    join rounds using (race_id)
),

chosen as (
    select
        * replace (
            coalesce(points, derived_points + coalesce(ruling, 0)) as points,
            coalesce(wins, if(follows_gap, null, derived_wins)) as wins,
            coalesce(is_excluded, is_struck_out) as is_excluded
        ),
        if(is_published, 'published', 'derived') as basis,
        coalesce(is_round_published and not is_published and not is_unranked or points_differ(ruling, 0) and not is_published
            or points_differ(points, coalesce(derived_points, if(has_result and not follows_gap, 0, null)))
            or wins <> derived_wins and not follows_gap, false) as differs_from_results
    from compared
    where is_published or not follows_gap and (not is_round_published or derived_points > 0 or is_unranked)
),

ranked as (
    select
        * replace (
            case
                when is_excluded then null
                when is_round_published then position
                when season >= first_season_without_ties() and points = 0 and len(countback) = 1 then null
                else rank() over (
                    partition by race_id
                    order by
                        is_excluded, round(points, 3) desc, countback,
                        if(season >= first_season_without_ties(), round_of_best_place, 0)
                )
            end as position,
            round(points, 3) as points
        )
    from chosen
)

select
    * replace (differs_from_results and not is_excluded as differs_from_results),
    if(is_excluded, null, round(max(points) filter (not is_excluded) over (partition by race_id) - points, 3))
        as points_behind_leader,
    has_sprint_result and not has_result as is_after_sprint,
    rank() over (partition by season order by round desc, race_id) = 1 as is_latest_round
from ranked;
