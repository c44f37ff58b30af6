import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { HOSTING } from "./circuit_records.js";

export const racesByCountry = defineTable({
  name: "gold.races_by_country",
  description: "How many Grands Prix each country has held. Races still to come are not counted.",
  grain: "country",
  key: ["country"],
  inputs: ["gold.grand_prix_results"],
  sql: new URL("races_by_country.sql", import.meta.url),
  columns: { ...history("country"), ...HOSTING, circuits: column.integer("Circuits used.") },
});
