import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { CAR_STARTS, CAREER, TALLIES, TALLY_MACROS } from "./tallies.js";

export const constructorCareers = defineTable({
  name: "gold.constructor_careers",
  description:
    "Use for the all-time leaderboard of constructors as the source lists them, with Lotus-Climax apart from " +
    "Lotus-Ford. To count them as one team, see `gold.marque_careers`.",
  grain: "constructor",
  key: ["constructor_id"],
  inputs: ["gold.constructor_seasons", "silver.race_calendar"],
  emptyWithout: ["gold.constructor_seasons"],
  sql: new URL("constructor_careers.sql", import.meta.url),
  macros: TALLY_MACROS,
  caveats: ["A win was worth 8 points in 1950 and is worth 25 today, so points do not compare across eras."],
  columns: {
    ...history("constructor_id", "constructor_name", "constructor_ref", "constructor_nationality"),
    ...TALLIES,
    ...CAR_STARTS,
    ...CAREER,
    ...MARKS,
  },
});
