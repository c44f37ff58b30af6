import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { ENTRY_LABELS } from "../../silver/openf1/race-columns.js";

export const lapProgression = defineTable({
  name: "gold.lap_progression",
  description:
    "Use for the valid laps of any session, with a rolling average. For every lap of a race, with positions, gaps and " +
    "tyres, see `gold.race_laps`.",
  grain: "valid lap",
  key: ["session_key", "driver_number", "lap_number"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps"],
  sql: new URL("lap_progression.sql", import.meta.url),
  columns: {
    ...ENTRY_LABELS,
    ...shared("lap_number", "lap_duration_s"),
    rolling_avg_5lap_s: column.double("Mean of this and up to four earlier valid laps.", { required: true }),
  },
  checks: [
    check.sameTotal(
      "every valid lap is kept once",
      "select count(*) from built",
      "select count(*) from silver.enriched_laps where is_valid_lap",
    ),
  ],
});
