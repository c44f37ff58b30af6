import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RECORDED_INPUTS, RECORDED_MACROS } from "../joined/macros.js";

export const constructorLineage = defineTable({
  name: "silver.constructor_lineage",
  description: "The constructors that are one team under several names.",
  grain: "constructor that was renamed or is a renamed team",
  key: ["constructor_id"],
  inputs: RECORDED_INPUTS,
  macros: [RECORDED_MACROS],
  sql: new URL("constructor_lineage.sql", import.meta.url),
  caveats: ["The list is model-labelled and ends in 2026. A constructor outside it is a lineage of its own."],
  columns: {
    ...history("constructor_id", "constructor_name"),
    first_season: column.integer("First season in which the name belongs to this lineage."),
    ...history("lineage"),
  },
});
