import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { CAR_STARTS, CAREER, TALLIES, TALLIES_ADD_UP, TALLY_MACROS, TEAM_TALLY_MACROS } from "./tallies.js";

export const engineCareers = defineTable({
  name: "gold.engine_careers",
  description: "The all-time leaderboard of engine makers, over all the teams that they supplied.",
  grain: "engine maker",
  key: ["engine_ref"],
  inputs: ["silver.classifications", "silver.race_calendar", "silver.f1db_entries", "gold.constructor_seasons"],
  emptyWithout: ["silver.f1db_entries"],
  sql: new URL("engine_careers.sql", import.meta.url),
  macros: [...TALLY_MACROS, TEAM_TALLY_MACROS],
  caveats: [
    "Only F1DB knows engines, so the table is empty without it. While it lacks a whole season, the totals of the makers of that time are null.",
    "An engine goes by the name that it was entered under: Cosworth's DFV is ford, and Renault's of 2016 to 2018 at Red Bull is tag-heuer.",
  ],
  columns: {
    ...history("engine_ref", "engine_name"),
    engine_nationality: column.text("Nationality of the engine's maker."),
    ...TALLIES,
    ...CAR_STARTS,
    ...CAREER,
    titles: column.integer("Constructors' championships won."),
    ...MARKS,
  },
  checks: [TALLIES_ADD_UP],
});
