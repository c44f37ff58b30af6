import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history } from "../../schemas/formula1/history-columns.js";
import { GRAND_SLAMS, SEASON_STANDINGS_MACROS, TALLIES, TALLIES_ADD_UP, TALLY_MACROS, TITLE } from "./tallies.js";

export const driverSeasons = defineTable({
  name: "gold.driver_seasons",
  description:
    "Use for a driver's season in any year since 1950: championship position, points, wins and poles. For pace over " +
    "the sessions in the lake, see `gold.season_drivers`.",
  grain: "season and driver",
  key: ["season", "driver_id"],
  rebuildBy: "season",
  inputs: ["silver.classifications", "silver.race_calendar", "gold.driver_championship"],
  emptyWithout: ["silver.classifications"],
  sql: new URL("driver_seasons.sql", import.meta.url),
  macros: [...TALLY_MACROS, SEASON_STANDINGS_MACROS],
  columns: {
    ...history("season"),
    ...DRIVER_LABELS,
    ...history("driver_nationality"),
    constructor_name: column.text("The constructor of the driver's last race of the season."),
    ...history("constructor_ref"),
    ...TITLE,
    ...TALLIES,
    avg_position: column.double("Mean classified place."),
    ...GRAND_SLAMS,
  },
  checks: [TALLIES_ADD_UP],
});
