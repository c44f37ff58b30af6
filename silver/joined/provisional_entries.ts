import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";

export const STAND_IN_IDS =
  "A race, driver or constructor that only OpenF1 knows has a negative id until the history has it.";

// Standing between OpenF1 and the features, this keeps a backfill of races the history has from rebuilding them.
export const provisionalEntries = defineTable({
  name: "silver.provisional_entries",
  description: "OpenF1's qualifying, grid, sprint and result for the races that have no results in the history yet.",
  grain: "race and driver",
  key: ["race_id", "driver_id"],
  inputs: [
    "silver.session_map",
    "silver.driver_map",
    "silver.team_map",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "silver.results",
  ],
  sql: new URL("provisional_entries.sql", import.meta.url),
  caveats: [STAND_IN_IDS],
  columns: {
    ...RACE_LABELS,
    ...shared("meeting_key"),
    ...history("driver_id", "full_name", "driver_number", "constructor_id", "constructor_name"),
    ...history("qualifying_position", "q1_ms", "q2_ms", "q3_ms", "grid_position", "sprint_position", "sprint_points"),
    ...history("is_start", "position", "position_order", "points", "laps_completed", "race_time_ms"),
  },
});
