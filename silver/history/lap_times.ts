import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { referring } from "./file-checks.js";
import { RANGES, read } from "./from-file.js";

export const lapTimes = defineCleanFileTable({
  name: "silver.lap_times",
  description: "Every lap of every Grand Prix since 1996.",
  grain: "race, driver and lap",
  key: ["race_id", "driver_id", "lap_number"],
  source: ERGAST.lap_times,
  caveats: ["A lap during which the race was stopped includes the wait, and can last hours."],
  reject: [{ reason: "the lap time is not positive", when: "lap_duration_ms <= 0" }],
  columns: {
    ...read({ race_id: "raceId", driver_id: "driverId", lap_number: "lap" }),
    running_position: { ...column.integer("Place at the end of the lap."), field: "position", range: RANGES.place },
    lap_duration_ms: {
      ...column.integer("Lap time.", { required: true }),
      field: "milliseconds",
      derived: `coalesce(lap_duration_ms, ${cell.durationMs("time")})`,
    },
  },
  ...referring("lap times", ["race_id", "driver_id"]),
});
