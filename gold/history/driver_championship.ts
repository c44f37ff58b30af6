import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";
import { championshipSql, HOW_DERIVED, STANDING } from "./championship.js";

export const driverChampionship = defineTable({
  name: "gold.driver_championship",
  description: `The drivers' championship after each round. ${HOW_DERIVED}`,
  grain: "season, round and driver",
  key: ["race_id", "driver_id"],
  inputs: [
    "silver.driver_standings",
    "silver.results",
    "silver.sprint_results",
    "silver.scoring_rules",
    "silver.races",
    "silver.drivers",
  ],
  sql: championshipSql(new URL("driver_championship.sql", import.meta.url)),
  columns: { ...RACE_LABELS, ...history("driver_id", "full_name", "driver_nationality"), ...STANDING },
  checks: [
    {
      name: "since 1991, a season's latest published points are the sum of the results",
      sql: `select season, round, full_name, points, points_scored from built where season > 1990
        qualify round = max(round) over (partition by season) and abs(points - points_scored) > 0.01`,
      severity: "warn",
    },
  ],
});
