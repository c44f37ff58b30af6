// A user's program, compiled against the installed package's types and then run.
import { column, definePipeline, defineTable, formula1, type Lake, openLake, runPipeline } from "f1lake";

const lapCounts = defineTable({
  name: "gold.lap_counts",
  description: "Laps in each session.",
  grain: "session",
  key: ["session_key"],
  inputs: ["silver.enriched_laps"],
  sql: "select session_key, count(*) as laps from silver.enriched_laps group by all",
  columns: { session_key: column.integer("Session."), laps: column.integer("Laps.") },
});

const result = await runPipeline(definePipeline({ extends: formula1, tables: [lapCounts] }), {
  import: "kaggle:fictional/history",
});
const lake: Lake = await openLake("data");
const [row] = await lake.query<{ laps: number }>("select laps from gold.lap_counts");
// @ts-expect-error With types that are missing or `any`, this would compile.
lake.release satisfies string;
console.log(JSON.stringify({ errors: result.errors, laps: row?.laps }));
lake.close();
