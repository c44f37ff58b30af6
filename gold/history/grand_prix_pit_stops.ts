import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, RACE_LABELS } from "../../schemas/formula1/history-columns.js";

export const grandPrixPitStops = defineTable({
  name: "gold.grand_prix_pit_stops",
  description:
    "Use for a driver's count of stops and time in the pit lane in each Grand Prix, back to 1994. For each stop and " +
    "its tyres since 2023, see `gold.race_pit_stops`. Drivers are ranked by their quickest stop, and red-flag waits " +
    "are counted apart.",
  grain: "race and driver who entered the pits",
  key: ["race_id", "driver_id"],
  inputs: ["silver.pit_stops", "silver.listed_races", "silver.drivers"],
  emptyWithout: ["silver.pit_stops"],
  sql: new URL("grand_prix_pit_stops.sql", import.meta.url),
  caveats: ["Times are for the whole pit lane, and the source lists a drive-through like any other stop."],
  columns: {
    ...RACE_LABELS,
    ...DRIVER_LABELS,
    stops: column.integer("Passages through the pit lane, without the suspensions."),
    suspensions: column.integer("Stays of over three minutes."),
    fastest_lane_ms: column.integer("Shortest time in the pit lane."),
    total_lane_ms: column.integer("Time in the pit lane over all stops."),
    lane_rank: column.integer("Dense rank in the race by the shortest time."),
  },
  checks: [check.denseRanks("lane_rank", ["race_id"], "fastest_lane_ms")],
});
