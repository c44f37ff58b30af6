import { defineChart, definePipeline, formula1 } from "f1lake";

const sql = "select lap_number, lap_duration_s, driver_code from gold.race_laps where session_key = 2025017";

export default definePipeline({
  extends: formula1,
  charts: [
    defineChart({ title: "Laps", sql, kind: "line", x: "lap_number", y: "lap_duration_s", colour: "driver_code" }),
  ],
});
