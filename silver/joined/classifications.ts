import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import {
  DRIVER_LABELS,
  history,
  RACE_LABELS,
  STAND_IN_IDS,
  TEAM_LABELS,
} from "../../schemas/formula1/history-columns.js";
import { RESULT_COLUMNS } from "../history/result-columns.js";
import { RULES_OF_A_RACE } from "./classification-rules.js";
import {
  EVIDENCE_MACROS,
  RECORDED_INPUTS,
  RECORDED_MACROS,
  RULE_MACROS,
  RULINGS_MACROS,
  TOTALS_MACROS,
} from "./macros.js";

export const classifications = defineTable({
  name: "silver.classifications",
  description:
    "The result of every Grand Prix and sprint, as decided between the sources and held to the sport's rules.",
  grain: "race or sprint, driver and car",
  key: ["session_name", "result_id"],
  rebuildBy: "season",
  inputs: ["silver.decided_results", "silver.race_calendar", "silver.listed_races", ...RECORDED_INPUTS],
  emptyWithout: ["silver.decided_results"],
  sql: new URL("classifications.sql", import.meta.url),
  macros: [EVIDENCE_MACROS, RULINGS_MACROS, TOTALS_MACROS, RULE_MACROS, RECORDED_MACROS],
  caveats: [STAND_IN_IDS],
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
    ...history("engine_ref", "engine_name", "is_fastest_lap", "is_grand_slam", "is_pit_lane_start", "is_home_race"),
    is_shared_drive: column.boolean("Another driver drove the same car in this race."),
    has_doubtful_place: column.boolean(
      "The source gives this place to another car too, lists the driver twice, or has race times that contradict it.",
    ),
    has_doubtful_grid: column.boolean("The source gives this grid slot to another car too."),
    has_doubtful_points: column.boolean("The points are not what the place was worth."),
  },
  checks: [
    check.sameTotal(
      "every decided result is kept once",
      "select count(*) from built",
      "select count(*) from silver.decided_results where has_result and session_name <> 'Qualifying'",
    ),
    ...RULES_OF_A_RACE,
  ],
});
