import { availableParallelism } from "node:os";
import { installPackages } from "../../scripts/python-env.js";
import { figure, table } from "../support/markdown.js";
import { withRaces } from "./telemetry.js";

const DISTRIBUTED = ["silver.cleaned_telemetry", "silver.cleaned_location", "gold.lap_telemetry"];
const TIGHT_MEMORY = "400MB";

/** Rebuilds the distributed tables on each engine, and splits Spark's time into what a cluster could and could not cut. */
export function engines(bench) {
  const sizes = bench.quick ? [1] : [1, 4];
  return withRaces(bench, sizes.at(-1), async (server) => {
    const lake = bench.folder();
    const splits = [];
    for (const races of sizes) {
      const keys = server.sessions.slice(0, races).flatMap(({ session_key }) => ["--session", session_key]);
      await bench.f1lake(lake, ["backfill", ...keys, "--telemetry"], { server });
      const [{ rows }] = await bench.rows(
        lake,
        "select count(*) + (select count(*) from raw_location) as rows from raw_telemetry",
      );
      // A rebuild publishes only rows that differ, so an engine that leaves the lake unchanged has given the same rows.
      const rebuild = (env) => async () => {
        const result = await bench.f1lake(lake, ["rebuild", ...DISTRIBUTED], { env });
        if (!result.stdout.includes("came out the same")) throw new Error(`The engines' rows differ: ${result.stdout}`);
        return result;
      };
      const [duckdb, ...others] = await bench.compare(`Rebuilding ${figure(rows)} rows of fictional telemetry`, {
        DuckDB: rebuild(),
        ...(races === sizes.at(-1) && { [`DuckDB in ${TIGHT_MEMORY}`]: rebuild({ F1LAKE_MEMORY: TIGHT_MEMORY }) }),
        ...(!bench.alone && {
          "Spark, `local[*]`": rebuild({ F1LAKE_ENGINE: "spark", F1LAKE_SPARK_PYTHON: installPackages("bench") }),
        }),
      });
      if (!bench.alone) splits.push({ rows, duckdb: duckdb.seconds, ...splitSparkTime(others.at(-1)) });
    }
    const header = ["Rows", "DuckDB s", "Starting Spark s", "Spark's jobs s", "Checks and storing s"];
    bench.notes.push(
      table(
        header,
        splits.map((split) => Object.values(split).map(figure)),
      ),
    );
    if (splits.length > 1) bench.notes.push(describeBreakEven(splits[0], splits.at(-1)));
  });
}

function splitSparkTime({ stderr, seconds }) {
  const lines = stderr
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  const timed = lines.filter((line) => line.engine === "spark" && line.duration_ms);
  if (timed.length !== DISTRIBUTED.length + 1) throw new Error("Spark did not build every distributed table.");
  const [start, ...jobs] = timed.map((line) => line.duration_ms / 1000);
  const inJobs = jobs.reduce((sum, each) => sum + each, 0);
  return { start, jobs: inJobs, local: seconds - start - inJobs };
}

/** A straight line through two sizes, for a cluster whose jobs speed up in step with its cores. */
function describeBreakEven(small, large) {
  const saved = (large.duckdb - large.local) / large.rows;
  if (saved <= 0) return "Checks and storing alone took as long as all of DuckDB's work, so no cluster would pay.";
  const perRow = (large.jobs - small.jobs) / (large.rows - small.rows);
  const fixed = large.start + Math.max(0, small.jobs - perRow * small.rows);
  const cores = Math.ceil((availableParallelism() * perRow) / saved);
  const millions = (rows) => `${figure(rows / 1e6)} million rows`;
  return (
    `Spark costs ${figure(fixed)} s, then ${figure(perRow * 1e6)} s a million rows, to spare DuckDB ${figure(saved * 1e6)} s ` +
    `a million. Extrapolated, it never pays below ${cores} cores like these. With twice as many it pays from about ` +
    `${millions((2 * fixed) / saved)} in one build, and with any number not before ${millions(fixed / saved)}.`
  );
}
