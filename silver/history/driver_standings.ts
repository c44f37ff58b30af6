import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, referring } from "./file-checks.js";
import { readRequired } from "./from-file.js";
import { STANDING_COLUMNS } from "./result-columns.js";

export const driverStandings = defineCleanFileTable({
  name: "silver.driver_standings",
  description: "The drivers' championship after each race, as the source publishes it.",
  grain: "race and driver",
  key: ["driver_standings_id"],
  source: ERGAST.driver_standings,
  columns: {
    driver_standings_id: { ...column.integer("The history's id of the standing."), field: "driverStandingsId" },
    ...readRequired({ race_id: "raceId", driver_id: "driverId" }),
    ...STANDING_COLUMNS,
  },
  ...referring(
    "driver standings",
    ["race_id", "driver_id"],
    agreesWithItself("driver standings", "driver_standings_id"),
  ),
});
