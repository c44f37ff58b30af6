import type { LakeReader } from "../../lake/read/reader.js";
import { readSplit, type ScopedQuery } from "../dataset.js";
import type { Page } from "../page-data.js";
import { ratings } from "./forecasts.js";
import { STANDINGS } from "./standings.js";

const SEASONS = `
  select season from gold.driver_championship
  union select season from gold.season_drivers where races_held > 0 or points > 0
  order by season`;

const OF_SEASON: Record<string, ScopedQuery> = {
  // A shared win gives its race two rows.
  calendar: (scope) => `
    with winners as (
        select race_id, driver_ref, driver_name, constructor_ref, constructor_name, has_doubtful_place
        from silver.classifications
        where ${scope} and session_name = 'Race' and position = 1
    ),
    weekends as (
        select race_id,
            arg_min(driver_ref, result_id) filter (session_name = 'Race' and is_pole) as pole_ref,
            arg_min(driver_name, result_id) filter (session_name = 'Race' and is_pole) as pole_name,
            bool_or(session_name = 'Race' and is_pole and has_doubtful_grid) as has_doubtful_pole,
            arg_min(driver_ref, result_id) filter (session_name = 'Sprint' and position = 1) as sprint_winner_ref,
            arg_min(driver_name, result_id) filter (session_name = 'Sprint' and position = 1) as sprint_winner_name,
            bool_or(is_shared_drive and points > 0) as has_shared_points
        from silver.classifications
        where ${scope}
        group by race_id
    )
    select season, round, race_date, race_ref, race_name, circuit_ref, circuit_name,
        driver_ref, driver_name, constructor_ref, coalesce(team_name, constructor_name) as team_name, has_doubtful_place,
        weekends.* exclude (race_id), has_sprint, has_result, is_cancelled, is_provisional, gap
    from silver.race_calendar
    left join winners using (race_id)
    left join weekends using (race_id)
    left join (select season, constructor_ref, team_name from gold.season_teams) using (season, constructor_ref)
    where ${scope}
    order by round, race_ref, driver_ref`,
  pace: (scope) => `
    select season, session_key, meeting_name, circuit_short_name, constructor_ref, teams.team_name,
        min(pace_gap_pct) as pace_gap_pct, bool_or(is_missing_laps) as is_missing_laps,
        median_pace_gap_pct, teams.team_colour
    from gold.race_pace
    inner join gold.season_teams as teams using (season, constructor_ref)
    inner join (select session_key, circuit_short_name, date_start from silver.cleaned_sessions) using (session_key)
    where ${scope} and session_name = 'Race' and pace_rank is not null
    group by season, session_key, meeting_name, circuit_short_name, date_start,
        constructor_ref, teams.team_name, teams.team_colour, median_pace_gap_pct
    order by date_start, teams.team_name`,
  // Until about 1980 a make could have a dozen cars in a race, and so hundreds of pairs that met once.
  teammates: (scope) => `
    with entries as (
        select season, race_id, constructor_ref, constructor_name, driver_ref, driver_name, position,
            if(position_order is null, 0, points) + if(sprint_position is null, 0, sprint_points) as points,
            count(qualifying_position) over (partition by race_id) = 0 as is_by_grid,
            coalesce(if(is_by_grid, grid_position, qualifying_position), 'infinity'::double) as qualified,
            count(*) over (partition by race_id, constructor_ref) as cars,
            has_doubtful_qualifying, is_provisional
        from silver.race_entries
        where ${scope}
    ),
    pairs as (
        select season, constructor_ref, min(own.constructor_name) as constructor_name,
            own.driver_ref, own.driver_name, mate.driver_ref as teammate_ref, mate.driver_name as teammate_driver_name,
            count(*) as weekends_together,
            count(*) filter (own.qualified < mate.qualified) as qualifying_ahead,
            count(*) filter (own.qualified > mate.qualified) as qualifying_behind,
            count(*) filter (own.is_by_grid) as weekends_by_grid,
            count(*) filter (own.position < mate.position) as races_ahead,
            count(*) filter (own.position > mate.position) as races_behind,
            if(bool_and(own.points is not null), round(sum(own.points), 2), null) as points,
            if(bool_and(mate.points is not null), round(sum(mate.points), 2), null) as teammate_points,
            bool_or(own.has_doubtful_qualifying or mate.has_doubtful_qualifying) as has_doubtful_qualifying,
            bool_or(own.is_provisional) as is_provisional
        from entries as own
        inner join entries as mate using (season, race_id, constructor_ref)
        where own.driver_ref <> mate.driver_ref
        group by all
        having count(*) > 1 or min(own.cars) = 2
    )
    select season, constructor_ref, coalesce(team_name, constructor_name) as team_name, team_colour,
        pairs.* exclude (season, constructor_ref, constructor_name)
    from pairs
    left join (select season, constructor_ref, team_name, team_colour from gold.season_teams)
        using (season, constructor_ref)
    left join (select season, constructor_ref, championship_position, points_scored from gold.constructor_seasons)
        using (season, constructor_ref)
    where (points, qualifying_ahead, teammate_ref) > (teammate_points, qualifying_behind, driver_ref)
    qualify row_number() over (
        partition by season, constructor_ref
        order by weekends_together desc, points + teammate_points desc, driver_ref, teammate_ref
    ) <= 4
    order by championship_position, points_scored desc, constructor_ref, weekends_together desc, driver_ref, teammate_ref`,
  ratings,
};

export async function listSeasons(reader: LakeReader): Promise<number[]> {
  return (await reader.rows<{ season: number }>(SEASONS)).map(({ season }) => season);
}

export async function* seasonPages(reader: LakeReader, seasons: readonly number[]): AsyncGenerator<[string, Page]> {
  const ofSeason = await readSplit(reader, { ...STANDINGS, ...OF_SEASON }, "season", seasons);
  for (const season of seasons) yield [`season-${season}`, { datasets: ofSeason(season) }];
}
