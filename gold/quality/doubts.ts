import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { failedChecksTable } from "../../schemas/declare/findings.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, RACE_REFS, shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const doubts = defineTable({
  name: "gold.doubts",
  description:
    "Every standing doubt about the sources, in a sentence, with the race, session and driver that it is about.",
  grain: "doubt",
  key: [],
  inputs: [
    failedChecksTable.name,
    "silver.cleaned_sessions",
    "silver.session_map",
    "silver.driver_map",
    "silver.race_calendar",
    "silver.drivers",
    "silver.constructors",
    "silver.f1db_races",
    "silver.f1db_drivers",
  ],
  emptyWithout: [failedChecksTable.name],
  sql: new URL("doubts.sql", import.meta.url),
  caveats: [
    "A doubt stands until the source mends it. One about a whole session or race has no driver, so look by race too.",
  ],
  columns: {
    ...shared("season"),
    ...RACE_REFS,
    ...history("race_name"),
    ...shared("meeting_key", "session_key", "session_name", "driver_number"),
    ...DRIVER_REFS,
    ...shared("constructor_ref"),
    ...columnsOf(failedChecksTable.columns, "doubt", "table_name", "check_name"),
    severity: column.text(
      "`settled` (the lake knows and shows the right value), `marked` (a number shown may be wrong) or `missing` (a value is null, or rows are absent).",
    ),
  },
  checks: [
    check.sameTotal(
      "each failing row is one doubt",
      "select count(*) from built",
      `select count(*) from ${failedChecksTable.name}`,
    ),
  ],
});
