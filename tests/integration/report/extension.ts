import { defineChart, definePipeline, formula1 } from "f1lake";

const sql = "select compound, sum(stint_laps) as laps from gold.stints group by all order by laps desc, compound";

export default definePipeline({
  extends: formula1,
  charts: [defineChart({ title: "Laps by compound", sql, kind: "bar", x: "laps", y: "compound" })],
});
