import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { cleanedTelemetry } from "../../silver/openf1/cleaned_telemetry.js";
import { FILE_PER_SESSION, TELEMETRY_LABELS } from "./columns.js";

export const lapSamples = defineTable({
  name: "gold.lap_samples",
  description:
    "Use for the raw samples of car data with their lap numbers, for every lap, clean or not. To compare laps, see " +
    "`gold.lap_traces`.",
  grain: "session, driver and instant within a lap",
  key: ["session_key", "driver_number", "date"],
  ...FILE_PER_SESSION,
  distributed: true,
  inputs: ["silver.enriched_laps", "silver.cleaned_telemetry"],
  emptyWithout: ["silver.cleaned_telemetry"],
  sql: new URL("lap_samples.sql", import.meta.url),
  caveats: [
    "Samples are as the feed sent them, frozen ones included.",
    "Lap starts are approximate, so a sample next to the line can be in the neighbouring lap.",
    "A lap that never ended keeps its samples for five minutes.",
  ],
  columns: {
    ...TELEMETRY_LABELS,
    ...columnsOf(cleanedTelemetry.columns, "date"),
    elapsed_s: column.double("Time since the lap began.", { required: true }),
    ...columnsOf(cleanedTelemetry.columns, "speed_kph", "rpm", "gear", "throttle_pct", "is_braking", "is_drs_open"),
  },
});
