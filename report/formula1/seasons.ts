import type { LakeReader } from "../../lake/read/reader.js";
import { readSplit, type ScopedQuery } from "../dataset.js";
import type { Page } from "../page-data.js";

const SEASONS = `
  select season from gold.driver_championship
  union select season from gold.season_drivers where races_held > 0 or points > 0
  order by season`;

const STANDINGS: Record<string, ScopedQuery> = {
  drivers: (scope) => `
    select season, round, race_name, driver_ref as id, driver_name as name, driver_code, team_name, team_colour,
        position, points, wins, is_final_round, is_provisional
    from gold.driver_championship
    left join (select season, driver_ref, team_name, team_colour from gold.season_drivers) using (season, driver_ref)
    where ${scope}
    qualify max(points) over (partition by season, driver_ref) > 0
    order by round, position, driver_ref`,
  teams: (scope) => `
    select season, round, race_name, constructor_ref as id, coalesce(team_name, constructor_name) as name,
        team_colour, position, points, wins, is_final_round, is_provisional
    from gold.constructor_championship
    left join (select season, constructor_ref, team_name, team_colour from gold.season_teams)
        using (season, constructor_ref)
    where ${scope}
    qualify max(points) over (partition by season, constructor_ref) > 0
    order by round, position, constructor_ref`,
};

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
    select season, round, race_name, ${ref} as id, ${columns}, team_colour, is_provisional,
        sum(coalesce(scored.points, 0)) over so_far as points, sum(coalesce(scored.wins, 0)) over so_far as wins
    from weekends
    inner join ${table} as totals using (season)
    left join scored using (meeting_key, ${ref})
    where totals.points > 0 and points_rank is not null
    window so_far as (partition by season, ${ref} order by round)
    order by round, points_rank, id`;
}

const FROM_SESSIONS: Record<string, ScopedQuery> = {
  driversHeld: pointsHeld("gold.season_drivers", "driver_ref", "driver_name as name, driver_code, team_name"),
  teamsHeld: pointsHeld("gold.season_teams", "constructor_ref", "team_name as name"),
  pace: (scope) => `
    select season, session_key, meeting_name, circuit_short_name, teams.team_name, min(pace_gap_pct) as pace_gap_pct,
        median_pace_gap_pct, teams.team_colour
    from gold.race_pace
    inner join gold.season_teams as teams using (season, constructor_ref)
    inner join (select session_key, circuit_short_name, date_start from silver.cleaned_sessions) using (session_key)
    where ${scope} and session_name = 'Race' and pace_rank is not null
    group by season, session_key, meeting_name, circuit_short_name, date_start,
        teams.team_name, teams.team_colour, median_pace_gap_pct
    order by date_start, teams.team_name`,
  teammates: (scope) => `
    select season, team_name, team_colour, driver_name, teammate_driver_name, races_together,
        qualifying_ahead, qualifying_behind, races_ahead, races_behind, points, teammate_points, is_partial
    from gold.teammate_battles
    left join (select season, constructor_ref, points_rank from gold.season_teams) using (season, constructor_ref)
    where ${scope} and races_together > 0
        and (points, qualifying_ahead, teammate_ref) > (teammate_points, qualifying_behind, driver_ref)
    order by points_rank, team_name, races_together desc, driver_ref, teammate_ref`,
};

export async function listSeasons(reader: LakeReader): Promise<number[]> {
  return (await reader.rows<{ season: number }>(SEASONS)).map(({ season }) => season);
}

export async function* seasonPages(reader: LakeReader, seasons: readonly number[]): AsyncGenerator<[string, Page]> {
  const ofSeason = await readSplit(reader, { ...STANDINGS, ...FROM_SESSIONS }, "season", seasons);
  for (const season of seasons) yield [`season-${season}`, { datasets: ofSeason(season) }];
}
