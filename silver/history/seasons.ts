import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { read } from "./from-file.js";

export const seasons = defineCleanFileTable({
  name: "silver.seasons",
  description: "Every season of the world championship.",
  grain: "season",
  key: ["season"],
  source: ERGAST.seasons,
  columns: {
    ...read({ season: "year", url: "url" }),
  },
  // The doubt about any file stands here, on the table that costs least to build whenever the ledger changes.
  inputs: ["bronze.loads"],
  checks: [
    {
      name: "every file of the history fits the ids of the others",
      severity: "warn",
      sql: `select format('The history''s {} file is set aside, because a later copy of the other files has renumbered '
          || 'the ids in it. What is built from it stays empty until you import that copy''s {}.', slice, slice) as doubt,
          'missing' as severity, load_id
        from bronze.loads where status = 'set_aside' and starts_with(table_name, 'bronze.ergast_')`,
    },
  ],
});
