import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, referring } from "./file-checks.js";
import { readRequired } from "./from-file.js";
import { STANDING_COLUMNS } from "./result-columns.js";

export const constructorStandings = defineCleanFileTable({
  name: "silver.constructor_standings",
  description: "The constructors' championship after each race, as the source publishes it.",
  grain: "race and constructor",
  key: ["constructor_standings_id"],
  source: ERGAST.constructor_standings,
  columns: {
    constructor_standings_id: {
      ...column.integer("The history's id of the standing."),
      field: "constructorStandingsId",
    },
    ...readRequired({ race_id: "raceId", constructor_id: "constructorId" }),
    ...STANDING_COLUMNS,
  },
  ...referring(
    "team standings",
    ["race_id", "constructor_id"],
    agreesWithItself("team standings", "constructor_standings_id"),
  ),
});
