import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { cleanedLocation } from "../../silver/openf1/cleaned_location.js";
import { cleanedTelemetry } from "../../silver/openf1/cleaned_telemetry.js";
import { ENTRY_LABELS } from "../../silver/openf1/race-columns.js";

export const trackMap = defineTable({
  name: "gold.track_map",
  description: "The path and speed of each session's fastest legal lap that has telemetry, for drawing the circuit.",
  grain: "session and point",
  key: ["session_key", "point_number"],
  ...BY_SESSION,
  inputs: ["gold.lap_telemetry", "silver.enriched_laps", "silver.cleaned_location", "silver.cleaned_telemetry"],
  emptyWithout: ["gold.lap_telemetry"],
  sql: new URL("track_map.sql", import.meta.url),
  columns: {
    ...ENTRY_LABELS,
    ...shared("lap_number", "lap_duration_s"),
    point_number: column.integer("Order of the point in the lap, from 1."),
    elapsed_s: column.double("Time since the lap began."),
    ...columnsOf(cleanedLocation.columns, "x", "y", "z"),
    ...columnsOf(cleanedTelemetry.columns, "speed_kph", "gear", "throttle_pct", "is_braking", "is_drs_open"),
  },
  checks: [
    {
      name: "a map follows one lap",
      sql: "select session_key from built group by all having count(distinct (driver_number, lap_number)) > 1",
    },
  ],
});
