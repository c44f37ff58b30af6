import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, referring } from "./file-checks.js";
import { RESULT_COLUMNS } from "./result-columns.js";

export const sprintResults = defineCleanFileTable({
  name: "silver.sprint_results",
  description: "The classification of every sprint, since 2021.",
  grain: "sprint result",
  key: ["result_id"],
  source: ERGAST.sprint_results,
  columns: {
    ...RESULT_COLUMNS,
  },
  ...referring(
    "sprint results",
    ["race_id", "driver_id", "constructor_id", "status_id"],
    agreesWithItself("sprint results", "result_id"),
  ),
});
