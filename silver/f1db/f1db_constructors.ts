import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { ourId } from "./from-file.js";

// Without a season, so that a table that is rebuilt by season still finds the constructors of the others.
export const f1dbConstructors = defineTable({
  name: "silver.f1db_constructors",
  description: "The constructors of F1DB's results, under our refs.",
  grain: "constructor",
  key: ["constructor_id"],
  inputs: ["silver.f1db_entries"],
  sql: `select constructor_id, min(columns('^constructor_(ref|name|nationality)$'))
    from silver.f1db_entries where constructor_id is not null group by constructor_id`,
  columns: { ...ourId("constructor"), ...history("constructor_ref", "constructor_name", "constructor_nationality") },
});
