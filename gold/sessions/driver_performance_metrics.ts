import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";

export const driverPerformanceMetrics = defineTable({
  name: "gold.driver_performance_metrics",
  description:
    "Use to rank a session's drivers by their valid laps: fastest, average and consistency. For the official " +
    "classification, see `gold.session_results`.",
  grain: "session and driver with a valid lap",
  key: ["session_key", "driver_number"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "gold.session_coverage"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("driver_performance_metrics.sql", import.meta.url),
  caveats: ["Valid laps include safety-car laps, in-laps and deleted times. The legal and clean columns do not."],
  columns: {
    ...ENTRY_LABELS,
    position_rank: column.integer("Dense rank by fastest valid lap. It is not the result.", { required: true }),
    fastest_lap_s: column.double("Fastest valid lap.", { required: true }),
    avg_lap_time_s: column.double("Mean of the valid laps.", { required: true }),
    median_lap_time_s: column.double("Median of the valid laps.", { required: true }),
    lap_consistency_s: column.double("Sample standard deviation of the valid laps. Null with only one."),
    ...shared("total_valid_laps"),
    legal_lap_rank: column.integer("Dense rank by fastest legal lap."),
    ...raceColumns("fastest_legal_lap_s"),
    fastest_legal_lap_number: column.integer("The lap on which it was set."),
    ...raceColumns("clean_laps", "median_clean_lap_s"),
    avg_clean_lap_s: column.double("Mean of the clean laps. To compare drivers in a race use `gold.race_pace`."),
    clean_consistency_s: column.double("Sample standard deviation of the clean laps."),
    best_st_speed_kph: column.integer("Highest speed at the speed trap on a valid lap."),
    ...raceColumns("is_missing_laps"),
  },
  checks: [
    check.denseRanks("position_rank", ["session_key"], "fastest_lap_s"),
    check.sameTotal(
      "every valid lap is counted once",
      "select sum(total_valid_laps) from built",
      "select count(*) from silver.enriched_laps where is_valid_lap",
    ),
  ],
});
