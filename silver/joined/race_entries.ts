import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";
import { STAND_IN_IDS } from "./provisional_entries.js";

export const raceEntries = defineTable({
  name: "silver.race_entries",
  description:
    "Each driver's weekend on one row: qualifying, sprint and race, from the history and, where that lags, from OpenF1.",
  grain: "race and driver",
  key: ["race_id", "driver_id"],
  inputs: [
    "silver.results",
    "silver.qualifying",
    "silver.sprint_results",
    "silver.provisional_entries",
    "silver.races",
    "silver.drivers",
    "silver.constructors",
    "silver.constructor_lineage",
  ],
  sql: new URL("race_entries.sql", import.meta.url),
  caveats: [
    STAND_IN_IDS,
    "A driver with several cars in one race has the best grid slot, the best finish and the sum of the points.",
  ],
  columns: {
    ...RACE_LABELS,
    ...history("circuit_id", "driver_id", "full_name", "birth_date"),
    ...history("constructor_id", "constructor_name", "lineage", "qualifying_position", "q1_ms", "q2_ms", "q3_ms"),
    qualifying_gap_pct: column.double(
      "Gap to the best lap of the last qualifying phase in which the driver set a time.",
    ),
    teammate_gap_pct: column.double(
      "Qualifying gap to the quickest team-mate, in the last phase both set a time in. Negative when ahead.",
    ),
    ...history("grid_position", "sprint_position", "sprint_points"),
    has_result: column.boolean("The race has been run.", { required: true }),
    ...history("is_start", "position", "position_order", "points", "laps_completed", "race_time_ms", "fastest_lap_ms"),
    finish_score: column.double("The finish on today's scale of points, as a share of a win: 1, 0.72, 0.6 and so on."),
    race_gap_pct: column.double("Gap of a classified car to the winner, in time or else in laps."),
    fastest_lap_gap_pct: column.double("Gap of the driver's fastest lap to the fastest of the race."),
    ...history("top_3"),
  },
});
