import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { HOSTING } from "./circuit_records.js";
import { TALLY_MACROS } from "./tallies.js";

export const racesByCountry = defineTable({
  name: "gold.races_by_country",
  description: "How many Grands Prix each country has held. Races still to come are not counted.",
  grain: "country",
  key: ["country"],
  inputs: ["silver.race_calendar"],
  sql: new URL("races_by_country.sql", import.meta.url),
  macros: TALLY_MACROS,
  columns: { ...history("country"), ...HOSTING, circuits: column.integer("Circuits used."), ...MARKS },
});
