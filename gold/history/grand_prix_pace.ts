import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";

export const grandPrixPace = defineTable({
  name: "gold.grand_prix_pace",
  description:
    "Use for a rough summary of each driver's lap times in a Grand Prix, back to 1996. From 2023, `gold.race_pace` is " +
    "the better measure.",
  grain: "race and driver with a timed lap",
  key: ["race_id", "driver_id"],
  inputs: ["silver.lap_times", "silver.listed_races", "silver.drivers"],
  emptyWithout: ["silver.lap_times"],
  sql: new URL("grand_prix_pace.sql", import.meta.url),
  caveats: ["The history does not mark safety cars or rain."],
  columns: {
    ...RACE_LABELS,
    ...DRIVER_LABELS,
    laps_timed: column.integer("Laps with a time."),
    laps_led: column.integer("Laps finished in first place."),
    ...history("fastest_lap_ms"),
    median_lap_ms: column.double("Median of all the laps."),
    median_gap_pct: column.double("Gap to the race's best median. Null with under three quarters of the distance."),
    median_rank: column.integer("Dense rank by that gap."),
    racing_laps: column.integer("Laps after the first that are within 107% of the driver's median."),
    avg_racing_lap_ms: column.integer("Mean of the racing laps."),
    lap_consistency_ms: column.integer("Sample standard deviation of the racing laps."),
  },
  checks: [
    check.sameTotal(
      "every lap is counted once",
      "select sum(laps_timed) from built",
      "select count(*) from silver.lap_times",
    ),
  ],
});
