import { check } from "../../schemas/declare/check.js";
import { columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { ENTRY_LABELS, LAP_KEY, raceColumns } from "../../silver/openf1/race-columns.js";

export const raceLaps = defineTable({
  name: "gold.race_laps",
  description:
    "Use for races and sprints lap by lap: position, gaps, tyres and track status. For the laps of other sessions, " +
    "see `gold.lap_progression`. To train a model, see `gold.lap_features`.",
  grain: "session, driver and lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: ["silver.enriched_laps"],
  sql: new URL("race_laps.sql", import.meta.url),
  caveats: [
    "Gaps are between crossings of the line on the same lap number, so a lapped car's is longer than a lap.",
    "They come from approximate timestamps. For the finish use `gold.session_results`.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...shared("lap_number", "lap_duration_s"),
    ...raceColumns("running_position", "gap_to_leader_s", "interval_s", "stint_number", "compound", "tyre_age_laps"),
    ...columnsOf(enrichedLaps.columns, "is_clean_lap", "flag_reasons", "is_pit_in_lap", "is_neutralised", "is_raining"),
    ...raceColumns("is_tyre_data_doubtful"),
    ...columnsOf(enrichedLaps.columns, "sector_1_s", "sector_2_s", "sector_3_s", "is_in_traffic"),
  },
  checks: [
    check.holds(
      "a car is no nearer the leader than the car ahead",
      "interval_s >= 0 and gap_to_leader_s >= interval_s",
    ),
    check.holds("the leader has no gap", "running_position > 1 or gap_to_leader_s = 0"),
  ],
});
