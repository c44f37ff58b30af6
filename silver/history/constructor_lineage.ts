import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const constructorLineage = defineTable({
  name: "silver.constructor_lineage",
  description: "The constructors that are one team under several names.",
  grain: "constructor that was renamed or is a renamed team",
  key: ["constructor_id"],
  inputs: ["silver.constructors"],
  sql: new URL("constructor_lineage.sql", import.meta.url),
  caveats: ["The list is model-labelled and ends in 2026. A constructor outside it is a lineage of its own."],
  columns: {
    ...history("constructor_id", "constructor_name"),
    first_season: column.integer("First season in which the name belongs to this lineage."),
    ...history("lineage"),
  },
});
