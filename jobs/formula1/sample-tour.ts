import { formatTable } from "../../common/text-table.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { shellWord } from "../output/shell-word.js";

const LEADERBOARD = `
  with latest_race as (
      select * from gold.session_results where session_name = 'Race'
      qualify session_start = max(session_start) over ()
  )
  select
      result.season || ' ' || result.meeting_name as race,
      result.position,
      result.full_name as driver,
      result.team_name as team,
      result.grid_position as grid,
      result.gap_to_leader_s as gap_s,
      printf('%d:%06.3f', floor(laps.fastest_lap_s / 60)::integer, laps.fastest_lap_s % 60) as fastest_lap,
      pace.pace_rank,
      result.tyre_strategy as tyres
  from latest_race as result
  left join gold.driver_performance_metrics as laps using (session_key, driver_number)
  left join gold.race_pace as pace using (session_key, driver_number)
  where result.position <= 10
  order by result.position`;

/** The top ten of the latest race, under its name. */
export async function leaderboard(reader: LakeReader): Promise<string[]> {
  const rows = await reader.rows(LEADERBOARD);
  return [String(rows[0]?.race), "", formatTable(rows.map(({ race: _, ...row }) => row))];
}

/** The two fastest drivers with telemetry. */
const RIVALS = `
  select driver_code from gold.lap_telemetry where is_legal_lap
  group by all order by max(session_key) desc, min(lap_duration_s), driver_code limit 2`;

export async function nextSteps(reader: LakeReader, dir: string): Promise<string[]> {
  const rivals = await reader.rows<{ driver_code: string }>(RIVALS);
  const onSample = (command: string, rest = ""): string =>
    `  npx f1lake ${command} --dir ${shellWord(dir)} ${rest}`.trimEnd();
  return [
    "All of this is fictional: the drivers, teams, circuits and results are made up.",
    "",
    "Try next:",
    onSample("tables"),
    onSample("predict"),
    onSample("compare", rivals.map(({ driver_code }) => driver_code).join(" ")),
    onSample("sql", '"select full_name, titles, wins from gold.driver_careers order by wins desc limit 5"'),
    onSample("sql", '"select table_name, reason from silver.quarantine"'),
    "",
    "For real data, which goes into another lake:",
    "  npx f1lake run",
  ];
}
