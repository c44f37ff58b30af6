import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { SESSION_KEYS } from "../../schemas/formula1/columns.js";

export const sessionLoads = defineTable({
  name: "silver.session_loads",
  description: "Which of OpenF1's endpoints were asked for each session, and how many rows they gave.",
  grain: "session and endpoint",
  key: ["session_key", "endpoint"],
  partitionBy: "season",
  inputs: ["bronze.loads", "silver.cleaned_sessions"],
  sql: new URL("session_loads.sql", import.meta.url),
  columns: {
    ...SESSION_KEYS,
    endpoint: column.text("OpenF1's name of the endpoint."),
    row_count: column.bigint("Rows in the load. Zero means the source was asked and had nothing."),
  },
});
