import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, keepsMilliseconds, referring } from "./file-checks.js";
import { RANGES } from "./from-file.js";
import { RESULT_COLUMNS } from "./result-columns.js";

export const results = defineCleanFileTable({
  name: "silver.results",
  description: "The classification of every Grand Prix, with those who failed to qualify or start.",
  grain: "result: a race, a driver and a car",
  key: ["result_id"],
  source: ERGAST.results,
  caveats: [
    "Until 1964 drivers shared cars, so a race can have two winners and a driver several rows. Count distinct races.",
  ],
  columns: {
    ...RESULT_COLUMNS,
    fastest_lap_speed_kph: {
      ...column.double("Average speed of that lap. Null from 2025."),
      field: "fastestLapSpeed",
      range: RANGES.speedKph,
    },
  },
  ...referring(
    "results",
    ["race_id", "driver_id", "constructor_id", "status_id"],
    keepsMilliseconds("fastest_lap_ms", "fastest laps"),
    agreesWithItself("results", "result_id"),
  ),
});
