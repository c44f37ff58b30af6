import { expect, test } from "vitest";
import { buildHistory, csv, pick } from "./support.js";

const ofWeekend = (text) => csv(text).map((row) => ({ ...row, season: 2025, meeting_key: 1 }));

test("each grid is compared with that of the session it set, and a pit-lane start is a difference", async () => {
  const built = await buildHistory(["gold.source_reconciliation"], {
    "silver.session_map": ofWeekend(`session_key,session_name,race_id
      10,Sprint Qualifying,100
      11,Sprint,100
      12,Qualifying,100
      13,Race,100`),
    "silver.cleaned_sessions": ofWeekend(`session_key,session_name
      10,Sprint Qualifying
      12,Qualifying`),
    "silver.races": [{ race_id: 100, season: 2025, round: 1 }],
    "silver.driver_map": ofWeekend(`driver_number,driver_id,driver_ref
      7,1,ana
      8,2,bo`),
    "silver.cleaned_starting_grid": ofWeekend(`session_key,driver_number,grid_position
      10,7,2
      10,8,1
      12,7,1
      12,8,2`),
    "silver.sprint_results": csv(`result_id,race_id,driver_id,grid_position
      1,100,1,2
      2,100,2,1`),
    "silver.results": csv(`result_id,race_id,driver_id,grid_position,grid
      1,100,1,1,1
      2,100,2,,0`),
  });
  const columns = ["session_name", "driver_ref", "measure", "openf1_value", "history_value", "sources_agree"];
  expect(pick(built["gold.source_reconciliation"], ...columns).sort()).toEqual([
    ["Race", "ana", "grid_position", 1, 1, true],
    ["Race", "bo", "grid_position", 2, null, false],
    ["Sprint", "ana", "grid_position", 2, 2, true],
    ["Sprint", "bo", "grid_position", 1, 1, true],
  ]);
});
