import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { referring } from "./file-checks.js";
import { RANGES, read } from "./from-file.js";

const laneDuration = `coalesce(lane_duration_ms, nullif(${cell.durationMs("duration")}, 0))`;

export const pitStops = defineCleanFileTable({
  name: "silver.pit_stops",
  description: "Passages through the pit lane: from 2011, or from 1994 in newer copies.",
  grain: "race, driver and stop",
  key: ["race_id", "driver_id", "stop_number"],
  source: ERGAST.pit_stops,
  columns: {
    ...read({ race_id: "raceId", driver_id: "driverId" }),
    stop_number: { ...column.integer("The driver's stop, counted from 1."), field: "stop" },
    ...read({ lap_number: "lap" }),
    local_time: { ...column.text("Time of day at the circuit, as HH:MM:SS."), field: "time" },
    lane_duration_ms: {
      ...column.integer("Time in the pit lane."),
      field: "milliseconds",
      range: RANGES.pitLaneMs,
      derived: laneDuration,
    },
    is_suspension: {
      ...column.boolean("Over three minutes in the pit lane: a wait under a red flag or a long repair, not a stop."),
      from: "null",
      derived: `coalesce(${laneDuration} > 180000, false)`,
    },
  },
  ...referring("pit stops", ["race_id", "driver_id"]),
});
