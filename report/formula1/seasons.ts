import type { LakeReader } from "../../lake/read/reader.js";
import { readSplit, type ScopedQuery } from "../dataset.js";
import type { Page } from "../page-data.js";

const SEASONS = `
  select season from gold.driver_championship
  union select season from gold.season_drivers where races_held > 0 or points > 0
  order by season`;

const STANDINGS: Record<string, ScopedQuery> = {
  drivers: (scope) => `
    with teams as (
        select season, driver_id, arg_max(name_acronym, meeting_key) as name_acronym,
            arg_max(team_name, meeting_key) as team_name
        from silver.driver_map
        where is_competing
        group by all
    )
    select season, round, race_name, driver_id as id, full_name as name, name_acronym, team_name, team_colour,
        position, standings.points, standings.wins, is_final_round
    from gold.driver_championship as standings
    left join teams using (season, driver_id)
    left join gold.season_teams using (season, team_name)
    where ${scope}
    qualify max(standings.points) over (partition by season, driver_id) > 0
    order by round, position, driver_id`,
  teams: (scope) => `
    with teams as (
        select season, constructor_id, arg_max(team_name, meeting_key) as team_name
        from silver.team_map
        group by all
    )
    select season, round, race_name, constructor_id as id, coalesce(team_name, constructor_name) as name,
        team_colour, position, standings.points, standings.wins, is_final_round
    from gold.constructor_championship as standings
    left join teams using (season, constructor_id)
    left join gold.season_teams using (season, team_name)
    where ${scope}
    qualify max(standings.points) over (partition by season, constructor_id) > 0
    order by round, position, constructor_id`,
};

/** Stands in for the standings in a season that the history does not cover. */
function pointsHeld(table: string, key: string, columns: string): ScopedQuery {
  return (scope) => `
    with weekends as (
        select season, meeting_key, min(meeting_name) as race_name,
            row_number() over (partition by season order by min(session_start), meeting_key) as round
        from gold.session_results
        where ${scope} and session_kind = 'race'
        group by season, meeting_key
    ),
    scored as (
        select meeting_key, ${key}, sum(points) as points,
            count(*) filter (where session_name = 'Race' and position = 1) as wins
        from gold.session_results
        group by all
    )
    select season, round, race_name, ${key} as id, ${columns}, team_colour,
        sum(coalesce(scored.points, 0)) over so_far as points, sum(coalesce(scored.wins, 0)) over so_far as wins
    from weekends
    inner join ${table} as totals using (season)
    left join scored using (meeting_key, ${key})
    where totals.points > 0
    window so_far as (partition by season, ${key} order by round)
    order by round, points_rank, id`;
}

const FROM_SESSIONS: Record<string, ScopedQuery> = {
  driversHeld: pointsHeld("gold.season_drivers", "name_acronym", "full_name as name, name_acronym, team_name"),
  teamsHeld: pointsHeld("gold.season_teams", "team_name", "team_name as name"),
  pace: (scope) => `
    select season, session_key, meeting_name, circuit_short_name, team_name, min(pace_gap_pct) as pace_gap_pct,
        any_value(median_pace_gap_pct) as median_pace_gap_pct, any_value(teams.team_colour) as team_colour
    from gold.race_pace
    inner join gold.season_teams as teams using (season, team_name)
    inner join (select session_key, circuit_short_name, date_start from silver.cleaned_sessions) using (session_key)
    where ${scope} and session_name = 'Race' and pace_rank is not null
    group by season, session_key, meeting_name, circuit_short_name, team_name, date_start
    order by date_start, team_name`,
  teammates: (scope) => `
    select season, team_name, battles.team_colour, full_name, teammate_name, races_together,
        qualifying_ahead, qualifying_behind, races_ahead, races_behind, battles.points, teammate_points
    from gold.teammate_battles as battles
    left join gold.season_teams using (season, team_name)
    where ${scope} and races_together > 0
        and (battles.points, qualifying_ahead, teammate_number) > (teammate_points, qualifying_behind, driver_number)
    order by points_rank, team_name, races_together desc, driver_number, teammate_number`,
};

export async function listSeasons(reader: LakeReader): Promise<number[]> {
  return (await reader.rows<{ season: number }>(SEASONS)).map(({ season }) => season);
}

export async function* seasonPages(reader: LakeReader, seasons: readonly number[]): AsyncGenerator<[string, Page]> {
  const ofSeason = await readSplit(reader, { ...STANDINGS, ...FROM_SESSIONS }, "season", seasons);
  for (const season of seasons) yield [`season-${season}`, { datasets: ofSeason(season) }];
}
