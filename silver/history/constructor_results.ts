import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { referring } from "./file-checks.js";
import { RANGES, readRequired } from "./from-file.js";

export const constructorResults = defineCleanFileTable({
  name: "silver.constructor_results",
  description: "Each constructor's points in each race.",
  grain: "race and constructor",
  key: ["constructor_results_id"],
  source: ERGAST.constructor_results,
  columns: {
    constructor_results_id: {
      ...column.integer("The history's id of the constructor's result."),
      field: "constructorResultsId",
    },
    ...readRequired({ race_id: "raceId", constructor_id: "constructorId" }),
    points: { ...column.double("Points scored."), range: RANGES.teamRacePoints },
    is_disqualified: {
      ...column.boolean("The points were struck out, as McLaren's were in 2007."),
      from: `coalesce(upper(${cell.text("status")}) = 'D', false)`,
    },
  },
  ...referring("team results", ["race_id", "constructor_id"]),
});
