import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { ENTRY_LABELS, LAP_KEY } from "../../silver/openf1/race-columns.js";

export const lapTelemetry = defineTable({
  name: "gold.lap_telemetry",
  description:
    "Use for a summary of each lap's speeds, pedals, DRS and distance, in sessions fetched with `--telemetry`. To " +
    "compare laps corner by corner, see `gold.lap_traces`.",
  grain: "lap of up to five minutes that has car data",
  key: LAP_KEY,
  partitionBy: "session_key",
  rebuildBy: "session_key",
  distributed: true,
  inputs: ["silver.enriched_laps", "silver.cleaned_telemetry"],
  emptyWithout: ["silver.cleaned_telemetry"],
  sql: new URL("lap_telemetry.sql", import.meta.url),
  columns: {
    ...ENTRY_LABELS,
    ...shared("lap_number", "lap_duration_s"),
    ...columnsOf(enrichedLaps.columns, "is_clean_lap", "is_legal_lap"),
    telemetry_samples: column.integer("Samples of car data in the lap.", { required: true }),
    top_speed_kph: column.integer("Highest speed."),
    min_speed_kph: column.integer("Lowest speed."),
    avg_speed_kph: column.double("Mean speed."),
    full_throttle_pct: column.double("Share of samples with the throttle at 98 or more."),
    braking_pct: column.double("Share of samples with the brake pressed."),
    drs_open_pct: column.double("Share of samples with DRS open. Null from 2026."),
    distance_m: column.integer("Mean speed times the lap's length in time. Null with under 2.5 samples a second."),
  },
  checks: [
    check.holds(
      "the mean speed lies between the lowest and the highest",
      "avg_speed_kph between min_speed_kph and top_speed_kph",
    ),
  ],
});
