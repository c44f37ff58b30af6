import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";
import { RECORDED_INPUTS } from "../../silver/joined/macros.js";
import { CHAMPIONSHIP_MACROS, HOW_DERIVED, STANDING, standingsChecks } from "./championship.js";

export const driverChampionship = defineTable({
  name: "gold.driver_championship",
  description: `The drivers' championship standings after each round. ${HOW_DERIVED}`,
  grain: "season, round and driver",
  key: ["race_id", "driver_id"],
  rebuildBy: "season",
  inputs: [
    "silver.driver_standings",
    "silver.classifications",
    "silver.race_calendar",
    "silver.scoring_rules",
    "silver.f1db_driver_standings",
    "silver.listed_races",
    ...RECORDED_INPUTS,
  ],
  sql: new URL("driver_championship.sql", import.meta.url),
  macros: CHAMPIONSHIP_MACROS,
  columns: { ...RACE_LABELS, ...DRIVER_LABELS, ...history("driver_nationality"), ...STANDING },
  checks: standingsChecks("driver"),
});
