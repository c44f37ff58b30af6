import { expect, test } from "vitest";
import { hasRecordings } from "../support/recordings.js";
import { buildSessions } from "../unit/sessions/build-sessions.js";
import { viewOf } from "../unit/sessions/scenario.js";
import { readRecording, recorded } from "./sessions-recorded.js";

/** These races' laps were recorded without timestamps, so the replay server does not offer them. */
function suspended(key, year) {
  const laps = readRecording(`extra/${key}-laps-partial`).map((lap) => ({ ...lap, meeting_key: key }));
  return Object.assign(recorded(key, year), { laps });
}

test.skipIf(!hasRecordings)("red flags, restarts and waits in three suspended races", async () => {
  const built = await buildSessions([suspended(7787, 2023), suspended(9523, 2024), suspended(9636, 2024)]);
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
