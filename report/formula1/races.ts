import type { LakeReader } from "../../lake/read/reader.js";
import { readSplit, type ScopedQuery } from "../dataset.js";
import type { Page } from "../page-data.js";
import type { Race } from "./race.js";
import { OF_STORY, OF_WEEKEND } from "./race-story.js";
import { bestTracedLaps, tracePages } from "./traces.js";

// A race is listed as soon as it has qualified, so that Saturday's report has something to show.
const RACES = `
  with held as (
      select session_key, laps_held > 0 as has_laps, laps_classified is not null as has_result
      from gold.session_coverage
  ),
  qualifying as (
      select meeting_key, session_name like 'Sprint%' as is_sprint, max(session_key) as qualifying_key
      from gold.qualifying_results
      group by all
  )
  select session_key, sessions.season, sessions.meeting_key, map.round, map.race_ref, map.circuit_ref,
      sessions.meeting_name, sessions.session_name, location,
      (date_start + to_seconds(coalesce(utc_offset_s, 0)))::date as local_date, qualifying_key,
      coalesce(has_laps, false) as has_laps, coalesce(has_result, false) as has_result
  from silver.cleaned_sessions as sessions
  left join held using (session_key)
  left join silver.session_map as map using (session_key)
  left join qualifying
      on qualifying.meeting_key = sessions.meeting_key and is_sprint = (sessions.session_name like 'Sprint%')
  where session_kind = 'race' and (held.has_laps or held.has_result or qualifying_key is not null)
  order by date_start, session_key`;

const OF_RACE: Record<string, ScopedQuery> = {
  leaderboard: (scope) => `
    select session_key, results.position, driver_number,
        coalesce(results.driver_name, laps.driver_name) as driver_name,
        coalesce(results.driver_code, laps.driver_code) as driver_code,
        coalesce(results.team_name, laps.team_name) as team_name,
        coalesce(results.team_colour, laps.team_colour) as team_colour,
        coalesce(results.driver_ref, laps.driver_ref) as driver_ref,
        coalesce(results.constructor_ref, laps.constructor_ref) as constructor_ref,
        result_status, grid_position, positions_gained, results.laps_completed, duration_s, gap_to_leader_s, gap_to_leader_laps,
        laps.fastest_legal_lap_s, fastest_legal_lap_number, pace_gap_pct, pit_stops, points,
        coalesce(laps.is_missing_laps and results.fastest_legal_lap_s is null, results.is_missing_laps) as is_missing_laps,
        coalesce(is_tyre_data_doubtful, false) as is_tyre_data_doubtful,
        coalesce(is_provisional, false) as is_provisional
    from gold.session_results as results
    full join gold.driver_performance_metrics as laps using (session_key, driver_number)
    left join gold.race_pace using (session_key, driver_number)
    where ${scope}
    order by results.position, laps_completed desc, position_rank, driver_number`,
  pace: (scope) => `
    select session_key, driver_number, driver_name, pace_gap_pct, pace_error_pct, pace_gap_s, consistency_s,
        median_clean_lap_s, clean_laps, is_missing_laps
    from gold.race_pace
    where ${scope} and pace_rank is not null and consistency_s is not null
    order by pace_rank, driver_number`,
  teams: (scope) => `
    with faster_car as (
        select session_key, team_name, pace_gap_pct, pace_gap_s, clean_laps, median_clean_lap_s
        from gold.race_pace
        where pace_rank is not null
        qualify row_number() over (partition by session_key, team_name order by pace_rank, driver_number) = 1
    )
    select session_key, team_name, constructor_ref, team_colour, pace_gap_pct, pace_gap_s, clean_laps,
        median_clean_lap_s, best_lap_s, round(best_lap_s - min(best_lap_s) over (partition by session_key), 3) as best_lap_gap_s,
        avg_team_pace_s, is_missing_laps
    from gold.constructor_standings
    left join faster_car using (session_key, team_name)
    where ${scope}
    order by pace_gap_pct, constructor_rank, team_name`,
  trace: (scope) => `
    select session_key, driver_number, lap_number, lap_duration_s, rolling_avg_5lap_s
    from gold.lap_progression
    where ${scope}
    order by driver_number, lap_number`,
  racingTrace: (scope) => `
    select session_key, driver_number, lap_number, lap_duration_s,
        round(avg(lap_duration_s::decimal(18, 3)) over (
            partition by session_key, driver_number order by lap_number range between 4 preceding and current row
        ), 4) as rolling_avg_5lap_s
    from gold.race_laps
    where ${scope} and is_clean_lap
    order by driver_number, lap_number`,
  neutralisations: (scope) => `
    select session_key, status, first_lap, last_lap, is_announced
    from gold.neutralisations
    where ${scope} and first_lap is not null
    order by period_number`,
  positions: (scope) => `
    select session_key, driver_number, lap_number, running_position, gap_to_leader_s,
        lap_duration_s is not null and not list_contains(flag_reasons, 'mistimed') as is_timed
    from gold.race_laps
    where ${scope}
    order by driver_number, lap_number`,
  stints: (scope) => `
    select session_key, driver_number, stint_number, compound, first_lap, last_lap, tyre_age_at_start_laps,
        clean_laps, median_clean_lap_s, degradation_s, is_tyre_data_doubtful, doubt_reason
    from gold.stints
    where ${scope} and first_lap <= last_lap
    order by driver_number, stint_number`,
  coverage: (scope) => `
    select session_key, laps_held, laps_missing, lap_coverage_pct, missing_endpoints
    from gold.session_coverage
    where ${scope}`,
  track: trackMap,
  traces: bestTracedLaps,
};

const OF_QUALIFYING: Record<string, ScopedQuery> = {
  qualifying: (scope) => `
    select session_key, qualifying_phase, driver_number, driver_name, driver_code, driver_ref, team_name, team_colour,
        best_lap_s, gap_to_fastest_s, compound, is_tyre_data_doubtful
    from gold.qualifying_results
    where ${scope} and gap_to_fastest_s is not null
    order by qualifying_phase, phase_rank, position, driver_number`,
  qualifyingTrack: trackMap,
  qualifyingTraces: bestTracedLaps,
};

function trackMap(scope: string): string {
  return `
    select session_key, session_name, driver_name, driver_ref, lap_number, lap_duration_s, elapsed_s, x, y, speed_kph, gear
    from gold.track_map
    where ${scope} and speed_kph is not null
    order by point_number`;
}

export function listRaces(reader: LakeReader): Promise<Race[]> {
  return reader.rows<Race>(RACES);
}

/** The laps are read a season at a time, so that memory hardly grows with the lake. */
export async function* racePages(reader: LakeReader, races: readonly Race[]): AsyncGenerator<[string, Page]> {
  const keysOf = (some: readonly Race[], key: "session_key" | "qualifying_key" | "meeting_key"): number[] => [
    ...new Set(some.flatMap((race) => race[key] ?? [])),
  ];
  const ofStory = await readSplit(reader, OF_STORY, "session_key", keysOf(races, "session_key"));
  const ofWeekend = await readSplit(reader, OF_WEEKEND, "meeting_key", keysOf(races, "meeting_key"));
  for (const season of new Set(races.map((race) => race.season))) {
    const ofSeason = races.filter((race) => race.season === season);
    const ofRace = await readSplit(reader, OF_RACE, "session_key", keysOf(ofSeason, "session_key"));
    const ofQualifying = await readSplit(reader, OF_QUALIFYING, "session_key", keysOf(ofSeason, "qualifying_key"));
    for (const { session_key, qualifying_key, meeting_key } of ofSeason) {
      const datasets = {
        ...ofRace(session_key),
        ...ofStory(session_key),
        ...ofQualifying(qualifying_key),
        ...ofWeekend(meeting_key),
      };
      yield [`race-${session_key}`, { datasets }];
      for (const laps of [datasets.traces, datasets.qualifyingTraces]) if (laps) yield* tracePages(reader, laps);
    }
  }
}
