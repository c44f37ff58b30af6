import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { buildSessions } from "../unit/sessions/build-sessions.js";
import { viewOf } from "../unit/sessions/scenario.js";
import { Session } from "../unit/sessions/session.js";

function read(name) {
  const path = join(RECORDINGS, "openf1", `${name}.json.gz`);
  return existsSync(path) ? JSON.parse(String(gunzipSync(readFileSync(path)))) : [];
}

/** These races' laps were recorded without timestamps, so the replay server does not offer them. */
function recorded(key, year) {
  const race = new Session(key, {});
  for (const endpoint of Object.keys(RAW_TABLES)) race[endpoint] = read(`sessions/${key}/${endpoint}`);
  race.sessions = read(`index/sessions_${year}`).filter((row) => row.session_key === key);
  race.laps = read(`extra/${key}-laps-partial`);
  return race;
}

test.skipIf(!hasRecordings)("red flags, restarts and waits in three suspended races", async () => {
  const built = await buildSessions([recorded(7787, 2023), recorded(9523, 2024), recorded(9636, 2024)]);
  const [melbourne, monaco, brazil] = [7787, 9523, 9636].map((key) => viewOf(built, key));

  expect(melbourne.lapsWith("is_red_flag")).toEqual([8, 9, 55, 56, 57, 58]);
  expect(melbourne.lapsWith("is_restart_lap")).toEqual([4, 10]);
  expect(brazil.lapsWith("is_red_flag")).toEqual([32, 33]);
  expect(brazil.lapsWith("is_restart_lap")).toEqual([34, 43]);
  expect(brazil.row("gold.race_pace", { pace_rank: 1 }).driver_number).toBe(1);

  expect(monaco.rows("silver.pit_visits", { visit_kind: "red_flag" })).toHaveLength(16);
  expect(Math.max(...monaco.values("gold.race_pit_stops", "lane_duration_s"))).toBeLessThan(60);
  expect(monaco.row("gold.session_results", { position: 1 })).toMatchObject({
    pit_stops: 0,
    tyre_strategy: "MEDIUM > HARD",
  });
  for (const race of [melbourne, monaco, brazil]) {
    expect(Math.max(...race.values("silver.enriched_laps", "lap_duration_s", { is_clean_lap: true }))).toBeLessThan(
      100,
    );
  }
});
