import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS, STAND_IN_IDS } from "../../schemas/formula1/history-columns.js";
import { STAND_IN_MACROS, TOTALS_MACROS } from "./macros.js";

export const listedRaces = defineTable({
  name: "silver.listed_races",
  description:
    "The calendars of F1DB and the history as one. A season has the rounds of the source with its later result.",
  grain: "race",
  key: ["race_id"],
  inputs: [
    "silver.races",
    "silver.circuits",
    "silver.results",
    "silver.sprint_results",
    "silver.f1db_races",
    "silver.f1db_entries",
  ],
  sql: new URL("listed_races.sql", import.meta.url),
  macros: [STAND_IN_MACROS, TOTALS_MACROS],
  caveats: [STAND_IN_IDS, "This is a step towards `silver.race_calendar`, which adds OpenF1's races."],
  columns: {
    ...RACE_LABELS,
    ...history("circuit_id", "circuit_name", "country", "has_sprint", "layout_ref", "course_length_km"),
    f1db_round: column.integer("The race's round in F1DB's tables. Null if F1DB does not list it."),
    country_code: column.text("ISO code of the circuit's country, from F1DB."),
  },
});
