// The columns of the title race are picked by pattern, since a release that an older f1lake published lacks them.
import type { ScopedQuery } from "../dataset.js";

type Competitor = "driver" | "constructor";

/** Everyone after the latest round. Some sources' standings leave out those who never qualified. */
function standings(competitor: Competitor): ScopedQuery {
  const ref = `${competitor}_ref`;
  const team = "coalesce(team_name, constructor_name)";
  const names =
    competitor === "driver" ? `name, driver_code, constructor_ref, ${team} as team_name` : `${team} as name`;
  return (scope) => `
    with latest as (
        select *, ${competitor}_name as name from gold.${competitor}_championship where ${scope} and is_latest_round
    ),
    everyone as (
        from latest
        union all by name
        select season, ${ref}, ${competitor}_name, ${competitor}_name as name, wins, podiums, points_scored,
            if(points_scored = 0, 0, null) as points
        from gold.${competitor}_seasons semi join latest using (season) anti join latest as placed using (season, ${ref})
    )
    select season, position, ${ref} as ref, ${names}, team_colour, points, points_scored, derived_points, wins,
        columns('^(podiums|points_available|can_win_title|has_clinched_title)$'),
        is_excluded, differs_from_results, round, race_name, is_final_round, is_after_sprint, is_provisional
    from everyone${
      competitor === "driver"
        ? `
    left join (select season, driver_ref, constructor_ref, constructor_name from gold.driver_seasons)
        using (season, driver_ref)`
        : ""
    }
    left join (select season, constructor_ref, team_name, team_colour from gold.season_teams)
        using (season, constructor_ref)
    order by is_excluded is true, position, points desc, name, ref`;
}

function byRound(competitor: Competitor): ScopedQuery {
  return (scope) => `
    select season, round, ${competitor}_ref as ref, ${competitor}_name as name, position,
        columns('^(points|can_win_title|has_clinched_title|differs_from_results)$')
    from gold.${competitor}_championship
    where ${scope}
    qualify max(points) over (partition by season, ref) > 0
    order by round, position, ref`;
}

function titleOdds(competitor: Competitor): ScopedQuery {
  return (scope) => `
    select season, round, competitor_ref as ref, ${competitor}_name as name, title_probability
    from gold.title_odds
    where ${scope} and championship = '${competitor}' and title_probability > 0
    order by round, title_probability desc, ref`;
}

/** Stands in for the standings in a season whose earlier results the lake lacks. */
function pointsHeld(table: string, ref: string, columns: string): ScopedQuery {
  return (scope) => `
    with weekends as (
        select season, meeting_key, min(meeting_name) as race_name,
            row_number() over (partition by season order by min(session_start), meeting_key) as round
        from gold.session_results
        where ${scope} and session_kind = 'race'
        group by season, meeting_key
    ),
    scored as (
        select meeting_key, ${ref}, sum(points) as points,
            count(*) filter (where session_name = 'Race' and position = 1) as wins
        from gold.session_results
        group by all
    )
    select season, round, race_name, ${ref} as ref, ${columns}, team_colour, is_provisional,
        sum(coalesce(scored.points, 0)) over so_far as points, sum(coalesce(scored.wins, 0)) over so_far as wins
    from weekends
    inner join ${table} as totals using (season)
    left join scored using (meeting_key, ${ref})
    where points_rank is not null and season not in (select season from gold.driver_championship)
    window so_far as (partition by season, ${ref} order by round)
    order by round, points_rank, ref`;
}

export const STANDINGS: Record<string, ScopedQuery> = {
  drivers: standings("driver"),
  teams: standings("constructor"),
  driversByRound: byRound("driver"),
  teamsByRound: byRound("constructor"),
  driversOdds: titleOdds("driver"),
  teamsOdds: titleOdds("constructor"),
  driversHeld: pointsHeld(
    "gold.season_drivers",
    "driver_ref",
    "driver_name as name, driver_code, constructor_ref, team_name",
  ),
  teamsHeld: pointsHeld("gold.season_teams", "constructor_ref", "team_name as name"),
  rules: (scope) => `
    select season, count(*) as rounds, min(driver_results_counted) as driver_results_counted,
        min(constructor_results_counted) as constructor_results_counted, bool_or(is_best_car_only) as is_best_car_only
    from silver.scoring_rules
    where ${scope}
    group by season, season_half
    order by season_half`,
};
