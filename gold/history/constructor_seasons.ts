import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { CAR_STARTS, TALLIES, TITLE } from "./tallies.js";

export const constructorSeasons = defineTable({
  name: "gold.constructor_seasons",
  description: "Each season's leaderboard of constructors.",
  grain: "season and constructor",
  key: ["season", "constructor_id"],
  inputs: ["gold.grand_prix_results", "gold.constructor_championship", "silver.sprint_results", "silver.races"],
  sql: new URL("constructor_seasons.sql", import.meta.url),
  columns: {
    ...history("season", "constructor_id", "constructor_name", "constructor_nationality"),

    ...TITLE,
    ...TALLIES,
    ...CAR_STARTS,
  },
});
