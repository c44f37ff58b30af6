import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { CAR_STARTS, CAREER, TALLIES, TALLY_MACROS } from "./tallies.js";

export const constructorCareers = defineTable({
  name: "gold.constructor_careers",
  description: "The all-time leaderboard of constructors.",
  grain: "constructor",
  key: ["constructor_id"],
  inputs: ["gold.constructor_seasons", "silver.race_calendar"],
  emptyWithout: ["gold.constructor_seasons"],
  sql: new URL("constructor_careers.sql", import.meta.url),
  macros: TALLY_MACROS,
  caveats: [
    "A win was worth 8 points in 1950 and is worth 25 today, so points do not compare across eras.",
    "The source lists some early teams once for each engine, such as Lotus-Climax and Lotus-Ford. `gold.marque_careers` joins them.",
  ],
  columns: {
    ...history("constructor_id", "constructor_name", "constructor_ref", "constructor_nationality"),
    ...TALLIES,
    ...CAR_STARTS,
    ...CAREER,
    ...MARKS,
  },
});
