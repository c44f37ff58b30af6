import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { cleanedSessionResult } from "../openf1/cleaned_session_result.js";
import { ENTRY_LABELS, raceColumns } from "../openf1/race-columns.js";

export const sessionEntries = defineTable({
  name: "silver.session_entries",
  description: "Every car that the entry list, the result or the laps name, with its driver, grid slot and result.",
  grain: "session and driver",
  key: ["session_key", "driver_number"],
  partitionBy: "season",
  rebuildBy: "meeting_key",
  inputs: [
    "silver.cleaned_sessions",
    "silver.cleaned_drivers",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "silver.cleaned_laps",
  ],
  sql: new URL("session_entries.sql", import.meta.url),
  columns: {
    ...ENTRY_LABELS,
    ...shared("country_code", "headshot_url", "circuit_short_name"),
    ...raceColumns("session_kind", "session_start", "grid_position"),
    has_result: column.boolean("The result lists this car.", { required: true }),
    ...columnsOf(cleanedSessionResult.columns, "position", "laps_completed", "points", "is_dnf", "is_dns", "is_dsq"),
    ...columnsOf(cleanedSessionResult.columns, "duration_s", "gap_to_leader_s", "gap_to_leader_laps"),
    ...columnsOf(cleanedSessionResult.columns, "q1_s", "q2_s", "q3_s"),
  },
  checks: [
    check.warnOnly({
      name: "no two cars share a grid slot",
      sql: `select session_key, grid_position from built where grid_position is not null
        group by all having count(*) > 1`,
    }),
  ],
});
