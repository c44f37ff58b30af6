import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import {
  CAR_STARTS,
  SEASON_STANDINGS_MACROS,
  TALLIES,
  TALLIES_ADD_UP,
  TALLY_MACROS,
  TEAM_TALLY_MACROS,
  TITLE,
} from "./tallies.js";

export const constructorSeasons = defineTable({
  name: "gold.constructor_seasons",
  description:
    "Use for a team's season in any year since 1950: championship position, points, wins and poles. For pace and pit " +
    "stops over the sessions in the lake, see `gold.season_teams`.",
  grain: "season and constructor",
  key: ["season", "constructor_id"],
  rebuildBy: "season",
  inputs: ["silver.classifications", "silver.race_calendar", "gold.constructor_championship"],
  emptyWithout: ["silver.classifications"],
  sql: new URL("constructor_seasons.sql", import.meta.url),
  macros: [...TALLY_MACROS, TEAM_TALLY_MACROS, SEASON_STANDINGS_MACROS],
  columns: {
    ...history("season", "constructor_id", "constructor_name", "constructor_ref", "constructor_nationality"),
    ...TITLE,
    ...TALLIES,
    ...CAR_STARTS,
  },
  checks: [TALLIES_ADD_UP],
});
