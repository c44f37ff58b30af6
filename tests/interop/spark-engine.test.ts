import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formula1 } from "../../pipelines/formula1/index.js";
import { startSampleServer } from "../../sample/server.js";
import { PYTHON } from "../../scripts/python-env.js";
import { cliLake, startCli } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { startCluster } from "./cluster.js";

const [FIRST, SECOND, THIRD] = [2025017, 2025027, 2025037];
const DISTRIBUTED = formula1.tables.filter((table) => table.distributed).map(({ name }) => name);

let server;
let cluster;
let base;

/** A copy of the lake that has three races, and telemetry for the first. Its path has every sign a pattern can. */
function copyOfBase(env = {}) {
  const dir = join(scratchDir(), "season=1 [a] {b,c} 100% é");
  cpSync(base.dir, dir, { recursive: true });
  return cliLake(server, { ...cluster.env, F1LAKE_DIR: dir, ...env });
}

const onCluster = () => ["--engine", "spark", "--spark-master", cluster.url];

/** What the feed gets wrong, and the spellings of an instant that two engines could read differently. */
function spoil(endpoint, _key, rows) {
  if (endpoint !== "car_data" && endpoint !== "location") return rows;
  const value = endpoint === "car_data" ? "speed" : "x";
  const instant = (at, text) => ({ ...rows[at], date: `2025-03-01T10:00:${text}` });
  return [
    ...rows.slice(1).map((row) => ({ ...row, surprise: 1 })),
    rows[1],
    { ...rows[2], [value]: 1 },
    { ...rows[3], n_gear: 47, throttle: 104, brake: 104, drs: null },
    { ...rows[4], [value]: "fast" },
    { ...rows[5], date: "soon" },
    { ...rows[5], date: "2025-02-30T10:00:00" },
    { ...rows[6], driver_number: null },
    ...["01", "02Z", "03.5+02:00", "04.123456+00:00", "05.1234567Z", "06-0330"].map((text) => instant(7, text)),
  ];
}

beforeAll(async () => {
  const options = { races: 3, drivers: 4, laps: 6, telemetryCars: 2, sessions: ["Race"], now: Date.now };
  [server, cluster] = await Promise.all([startSampleServer(options), startCluster()]);
  base = cliLake(server);
  await base.ok("backfill", "--session", SECOND, "--session", THIRD);
  await base.ok("backfill", "--session", FIRST, "--telemetry");
});
afterAll(() => Promise.all([server?.close(), cluster?.stop()]));

describe("without a working Spark", () => {
  const rebuild = (lake, ...flags) => lake.run("rebuild", "cleaned_location", "--engine", "spark", ...flags);

  test("a session without telemetry is built, since nothing is started", async () => {
    const lake = copyOfBase({ F1LAKE_SPARK_PYTHON: join(scratchDir(), "absent") });
    server.revise = (endpoint, _, rows) => (endpoint === "laps" ? rows.slice(1) : rows);
    const { stdout } = await lake.ok("backfill", "--session", SECOND, "--force", "--engine", "spark");
    expect(stdout).toMatch(/^Release/);
    expect(await rebuild(lake)).toMatchObject({ code: 2, stderr: expect.stringContaining("needs Python") });
  });

  test("a missing pyspark or Java is named", async () => {
    const bare = scratchDir();
    execFileSync(PYTHON, ["-m", "venv", "--without-pip", bare]);
    const noPackages = await rebuild(copyOfBase({ F1LAKE_SPARK_PYTHON: join(bare, "bin/python") }));
    expect(noPackages).toMatchObject({ code: 2, stderr: expect.stringContaining("pip install") });
    const noJava = await rebuild(copyOfBase({ JAVA_HOME: scratchDir() }));
    expect(noJava).toMatchObject({ code: 2, stderr: expect.stringContaining("needs Java 17") });
  });

  test("a wrong engine or master is wrong usage", async () => {
    for (const flags of [
      ["--engine", "flink"],
      ["--spark-master", "local"],
      ["--engine", "spark", "--spark-master", "x"],
    ]) {
      expect(await base.run("rebuild", ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining("spark") });
    }
  });

  test("a master that has stopped means try later", async () => {
    const gone = createServer().listen(0, "127.0.0.1");
    await once(gone, "listening");
    const { port } = gone.address();
    await once(gone.close(), "close");
    const result = await rebuild(copyOfBase(), "--spark-master", `spark://127.0.0.1:${port}`);
    expect(result).toMatchObject({ code: 75, stderr: expect.stringContaining("does not answer") });
  });

  test("so does a master without workers", async () => {
    const result = await rebuild(copyOfBase({ F1LAKE_SPARK_WAIT_S: "2" }), "--spark-master", cluster.url);
    expect(result).toMatchObject({ code: 75, stderr: expect.stringContaining("gave no executor for 2 s") });
  });

  test("a command that is killed while it waits leaves no application behind", async () => {
    const applications = () => expect.poll(cluster.runningApplications, { timeout: 100_000 });
    await applications().toBe(0);
    const { child, done } = startCli(["rebuild", "cleaned_location", ...onCluster()], copyOfBase().env);
    await applications().toBe(1);
    child.kill("SIGKILL");
    await done;
    await applications().toBe(0);
  });
});

describe("on a master and two workers", () => {
  beforeAll(() => Promise.all([cluster.addWorker(), cluster.addWorker()]));

  test("new and revised telemetry gives DuckDB's rows", async () => {
    server.revise = spoil;
    const [duckdb, spark] = [copyOfBase(), copyOfBase()];
    const backfill = ["backfill", "--session", FIRST, "--session", SECOND, "--telemetry", "--force"];
    await duckdb.ok(...backfill);
    const { stderr } = await spark.ok(...backfill, ...onCluster());

    for (const table of DISTRIBUTED) expect(stderr).toContain(`${table}: built on Spark`);
    expect(stderr.match(/Started Spark/g)).toHaveLength(1);
    expect(Math.min(...cluster.finishedTasks())).toBeGreaterThan(0);
    const reasons = "select table_name, reason, count(*) as n from silver.quarantine group by all order by all";
    // With no ORDER BY, the files must hold the rows in the same order too.
    const sessions = [FIRST, SECOND].map((key) => `where session_key = ${key}`);
    const queries = [...DISTRIBUTED, "gold.track_map", "gold.mini_sectors"].flatMap((table) =>
      sessions.map((one) => `from ${table} ${one}`),
    );
    for (const sql of [reasons, ...queries]) {
      const expected = await duckdb.rows(sql);
      expect(expected.length, sql).toBeGreaterThan(0);
      expect(await spark.rows(sql), sql).toEqual(expected);
    }
    await spark.ok("verify");
  }, 900_000);

  test("a user's job that fails on a worker keeps its last rows, and the others are published", async () => {
    const pipeline = join(scratchDir(), "pipeline.js");
    writeFileSync(
      pipeline,
      `import { column, definePipeline, defineTable, formula1 } from "f1lake";
      export default definePipeline({ extends: formula1, tables: [defineTable({
        name: "gold.doomed", description: "Fails on the third race.", grain: "session", key: ["session_key"],
        distributed: true, inputs: ["silver.cleaned_location"],
        columns: { session_key: column.integer("Session."), total: column.bigint("Total.") },
        sql: \`select session_key, sum(cast(if(session_key = ${THIRD}, 'no ' || x, '1') as integer)) as total
          from silver.cleaned_location group by all\`,
      })] });`,
    );
    server.revise = undefined;
    const lake = copyOfBase();
    await lake.ok("rebuild", "doomed", "--pipeline", pipeline);
    const before = await lake.rows("from gold.doomed");
    const { code, stderr } = await lake.run("backfill", "--session", THIRD, "--telemetry", ...onCluster());

    expect(stderr).toContain("silver.cleaned_location: built on Spark");
    expect(stderr).toMatch(/gold\.doomed failed on Spark: .*CAST_INVALID_INPUT/);
    expect(code).toBe(1);
    expect(await lake.rows("from gold.doomed")).toEqual(before);
    expect(await lake.rows("select distinct session_key from silver.cleaned_location order by 1")).toEqual([
      { session_key: FIRST },
      { session_key: THIRD },
    ]);
  }, 900_000);
});
