import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "../../scripts/python-env.js";
import { assertAgree, BASELINES, queryDuckDB } from "../support/bench.js";
import { fictionalFeed, serve, TELEMETRY } from "../support/feeds.js";
import { figure, table } from "../support/markdown.js";

const BRONZE_ONLY = join(import.meta.dirname, "../support/bronze-only.js");
const DISTRIBUTED = ["silver.cleaned_telemetry", "silver.cleaned_location", "gold.lap_telemetry"];
const TIGHT_MEMORY = "400MB";

async function withRaces(bench, races, work) {
  const size = bench.quick ? { laps: 6, drivers: 4 } : { laps: 64 };
  const server = await serve(await fictionalFeed({ races, sessions: ["Race"], ...size }));
  try {
    server.prepare(server.sessions);
    server.prepare(server.sessions, TELEMETRY);
    await work(server);
  } finally {
    server.close();
  }
}

export function telemetry(bench) {
  return withRaces(bench, 1, async (server) => {
    const [{ session_key: key }] = server.sessions;
    const replies = bench.folder();
    for (const endpoint of TELEMETRY) {
      mkdirSync(join(replies, endpoint));
      for (const [at, body] of server.replies(endpoint, key).entries()) {
        writeFileSync(join(replies, endpoint, `${at}.json`), body);
      }
    }
    const addTelemetry =
      (...flags) =>
      async (lake) => {
        await bench.f1lake(lake, ["backfill", "--session", key, ...flags], { server });
        return bench.f1lake(lake, ["backfill", "--session", key, "--telemetry"], { server });
      };
    const [bare, landed, built] = await bench.compare("A fictional race's telemetry", {
      "DuckDB `COPY` from files": (folder) =>
        bench.run([process.execPath, join(BASELINES, "bare-copy.js"), replies, folder]),
      "f1lake, from HTTP to Bronze": addTelemetry("--pipeline", BRONZE_ONLY),
      "f1lake, from HTTP to Gold": addTelemetry(),
    });
    const totals = (cars, places) =>
      `select count(*) as rows, sum(value)::bigint as total
      from (select speed as value from ${cars} union all select x from ${places})`;
    const copied = await queryDuckDB(totals(...TELEMETRY.map((name) => `'${bare.folder}/${name}.parquet'`)));
    for (const { folder } of [landed, built]) {
      assertAgree("telemetry", await bench.rows(folder, totals("raw_telemetry", "raw_location")), copied);
    }
    const work = `Landing ${figure(copied[0].rows)} rows of telemetry, against a bare \`COPY\``;
    bench.target(work, { atMost: 1.5, measured: landed.seconds / bare.seconds, unit: "times the time" });
  });
}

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
      if (!bench.alone) splits.push([rows, duckdb.seconds, ...splitSparkTime(others.at(-1))].map(figure));
    }
    bench.notes.push(table(["Rows", "DuckDB s", "Spark: start s", "Spark: jobs s", "Spark: outside it s"], splits));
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
  return [start, inJobs, seconds - start - inJobs];
}
