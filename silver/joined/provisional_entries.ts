import { columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { DRIVER_LABELS, history, STAND_IN_IDS, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { RESULT_COLUMNS } from "../history/result-columns.js";

export const provisionalEntries = defineTable({
  name: "silver.provisional_entries",
  description: "OpenF1's qualifying, grid, sprint and result, where neither F1DB nor the history has them yet.",
  grain: "race and driver",
  key: ["race_id", "driver_id"],
  rebuildBy: "season",
  inputs: ["silver.session_map", "silver.decided_results"],
  emptyWithout: ["silver.session_map"],
  sql: new URL("provisional_entries.sql", import.meta.url),
  caveats: [STAND_IN_IDS],
  columns: {
    ...history("race_id", "season", "round", "race_date", "race_name"),
    ...shared("meeting_key"),
    ...DRIVER_LABELS,
    ...history("driver_number"),
    ...TEAM_LABELS,
    ...history("qualifying_position", "q1_ms", "q2_ms", "q3_ms", "grid_position", "sprint_position", "sprint_points"),
    ...history("is_start", "position", "position_order", "points", "laps_completed", "race_time_ms", "status"),
    ...columnsOf(RESULT_COLUMNS, "position_text"),
  },
});
