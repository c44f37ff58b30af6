import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { TALLIES, TITLE } from "./tallies.js";

export const driverSeasons = defineTable({
  name: "gold.driver_seasons",
  description: "Each season's leaderboard of drivers.",
  grain: "season and driver",
  key: ["season", "driver_id"],
  inputs: ["gold.grand_prix_results", "gold.driver_championship", "silver.sprint_results", "silver.races"],
  sql: new URL("driver_seasons.sql", import.meta.url),
  columns: {
    ...history("season", "driver_id", "full_name", "driver_nationality"),
    constructor_name: column.text("The constructor of the driver's last race of the season."),
    ...TITLE,
    ...TALLIES,
    avg_position: column.double("Mean classified place."),
  },
});
