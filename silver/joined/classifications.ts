import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history, RACE_LABELS, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { RESULT_COLUMNS } from "../history/result-columns.js";
import { RULES_OF_A_RACE } from "./classification-rules.js";
import { RULINGS_MACROS } from "./macros.js";
import { STAND_IN_IDS } from "./provisional_entries.js";
import { TOTALS_MACROS } from "./race_calendar.js";

export const classifications = defineTable({
  name: "silver.classifications",
  description: "The result of every Grand Prix and sprint: the history's, and OpenF1's where the history has none.",
  grain: "race or sprint, driver and car",
  key: ["session_name", "result_id"],
  rebuildBy: "season",
  inputs: [
    "silver.race_calendar",
    "silver.results",
    "silver.sprint_results",
    "silver.qualifying",
    "silver.provisional_entries",
    "silver.drivers",
    "silver.constructors",
    "silver.status",
  ],
  sql: new URL("classifications.sql", import.meta.url),
  macros: [RULINGS_MACROS, TOTALS_MACROS, new URL("classification-rules.macros.sql", import.meta.url)],
  caveats: [STAND_IN_IDS, "A provisional sprint has only its points and its order, with retired cars placed last."],
  columns: {
    session_name: column.text("Race or Sprint."),
    ...columnsOf(RESULT_COLUMNS, "result_id"),
    ...RACE_LABELS,
    ...history("circuit_id", "circuit_name", "country"),
    ...DRIVER_LABELS,
    ...history("driver_nationality", "driver_number"),
    ...TEAM_LABELS,
    ...history("constructor_nationality", "grid_position", "position"),
    ...columnsOf(RESULT_COLUMNS, "position_text", "position_order", "points", "laps_completed", "race_time_ms"),
    ...history("status", "is_start", "is_provisional"),
    ...columnsOf(RESULT_COLUMNS, "fastest_lap_ms", "fastest_lap_rank"),
    is_pole: column.boolean(
      "The driver started from the first slot, or qualified first where no car is known to have. Null when neither is known.",
    ),
    is_shared_drive: column.boolean("Another driver drove the same car in this race."),
    has_doubtful_place: column.boolean("The source gives this place to another car too, or lists the driver twice."),
    has_doubtful_grid: column.boolean("The source gives this grid slot to another car too."),
    has_doubtful_points: column.boolean("The history's points are not what the place was worth."),
  },
  checks: [
    check.sameTotal(
      "every Grand Prix result of the history is kept once",
      "select count(*) from built where session_name = 'Race' and not is_provisional",
      "select count(*) from silver.results semi join silver.race_calendar using (race_id)",
    ),
    ...RULES_OF_A_RACE,
  ],
});
