import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake, isolatedEnv, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

const LAPS = "select count(*) as n from silver.enriched_laps";
let server;
let lake;
let firstRun;

beforeAll(async () => {
  server = await startSampleServer({
    races: 2,
    drivers: 6,
    laps: 8,
    earlierSeasons: 1,
    earlierRaces: 2,
    sessions: ["Qualifying", "Race"],
    now: Date.now,
  });
  lake = cliLake(server);
  firstRun = await lake.ok("run");
});
afterAll(() => server.close());

const json = async (...args) => JSON.parse((await lake.run(...args, "--format", "json")).stdout);
const down =
  (pattern, status, body = "down") =>
  (request, response) =>
    pattern.test(request.url) && !!response.writeHead(status).end(body);

describe("run", () => {
  test("fills an empty lake with the history and the latest weekend, and logs each step as JSON", async () => {
    expect(await lake.rows("select distinct meeting_key from gold.driver_performance_metrics")).toEqual([
      { meeting_key: 202502 },
    ]);
    expect(await lake.rows("select distinct season from gold.driver_championship order by 1")).toEqual([
      { season: 2024 },
      { season: 2025 },
    ]);
    const lines = firstRun.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines.findLast(({ step }) => step === "bronze").tables["bronze.raw_laps"]).toBe(
      server.rows("laps", "meeting_key=202502").length,
    );
    expect(lines.find(({ step }) => step === "publish").checks_passed).toBeGreaterThan(50);
  });

  test("with nothing new makes three requests and no release", async () => {
    const before = server.requests.length;
    expect((await lake.ok("run")).stdout).toBe("Nothing new: the lake is unchanged.\n");
    expect(server.requests.length - before).toBe(3);
  });

  test("tells the webhook of a failure once, keeps its address out of the logs, and status shows it", async () => {
    const posts = [];
    const hook = createServer(async (request, response) => {
      posts.push(JSON.parse((await request.toArray()).join("")));
      response.end();
    }).listen(0, "127.0.0.1");
    await once(hook, "listening");
    const env = {
      ...lake.env,
      F1LAKE_WEBHOOK_URL: `http://127.0.0.1:${hook.address().port}/hook-secret`,
      F1LAKE_LOG_LEVEL: "debug",
    };
    server.intercept = down(/\/v1\/sessions/, 401, '{"detail": "Invalid token"}');
    const before = server.requests.length;
    const failed = await startCli(["run"], env).done;
    expect(failed.code).toBe(1);
    expect(server.requests[before].url).toContain("/datasets/view/");
    await startCli(["run"], env).done;
    hook.close();
    server.intercept = () => false;
    expect(posts).toMatchObject([
      { status: "failed", exit_code: 1, text: expect.stringContaining("OpenF1 refused access") },
    ]);
    expect(failed.stderr).not.toContain("hook-secret");

    const status = await lake.run("status");
    expect([status.code, status.stdout]).toEqual([
      1,
      expect.stringContaining("The last run failed: OpenF1 refused access"),
    ]);
    await lake.ok("run");
    const health = await json("status");
    expect(health).toMatchObject({
      healthy: true,
      sources: [
        { name: "openf1", newest: expect.stringContaining("session 2025027") },
        { name: "ergast" },
        { name: "f1db" },
      ],
    });
    expect(health.runs.map((run) => run.status).slice(0, 3)).toEqual(["ok", "failed", "failed"]);
    expect((await lake.run("status", "--max-age", "0s")).code).toBe(1);
  });
});

describe("backfill, rebuild and rollback", () => {
  test("a dry run counts requests and stores nothing", async () => {
    const empty = cliLake(server, { F1LAKE_OPENF1_RATE: "3/s,10/min" });
    expect((await empty.ok("backfill", "--season", 2025, "--dry-run")).stdout).toMatch(
      /^4 of 4 sessions to fetch: 21 requests, about 2 min/,
    );
    expect(existsSync(empty.dir)).toBe(false);
  });

  test("every table built a session at a time equals a rebuild, and a rollback undoes the load", async () => {
    const before = await json("sql", LAPS);
    const [{ release }] = await json("releases");
    await lake.ok("backfill", "--season", 2025, "--race", "valdoria");
    await lake.ok("backfill", "--meeting", 202501);
    expect(await json("sql", LAPS)).toEqual([{ n: server.rows("laps").length }]);
    expect((await lake.ok("rebuild")).stdout).toBe("Rebuilt: every row came out the same.\n");

    expect(await json("sql", LAPS, "--as-of", release)).toEqual(before);
    await lake.ok("rollback", release);
    expect(await json("sql", LAPS)).toEqual(before);
    expect((await lake.ok("vacuum", "--retain", "0d", "--dry-run")).stdout).toMatch(
      /^Would delete 4 releases, \d+ data files/,
    );
    expect(await json("releases")).toHaveLength(5);
    await lake.ok("vacuum", "--retain", "0d");
    expect(await json("releases")).toHaveLength(1);
    expect(await json("verify")).toMatchObject({ problems: [] });
  });
});

describe("sql", () => {
  test("prints numbers as numbers and ISO dates, from an argument, a file or stdin", async () => {
    const sql =
      "-- it's a comment\nselect 1::bigint as n, 1.5 as x, date '2025-07-06' as d, timestamptz '2025-07-06 16:00:00+02' as t, [1] as l, 'é' as s;";
    const expected = [{ n: 1, x: 1.5, d: "2025-07-06", t: "2025-07-06T14:00:00.000Z", l: [1], s: "é" }];
    const file = join(scratchDir(), "q.sql");
    writeFileSync(file, `\ufeff${sql}`, "utf16le");
    expect(await json("sql", sql)).toEqual(expected);
    expect(await json("sql", "--file", file)).toEqual(expected);
    expect(JSON.parse((await startCli(["sql", "--format", "json"], lake.env, { input: sql }).done).stdout)).toEqual(
      expected,
    );
  });

  test("writes CSV and Parquet, and a failed query leaves an earlier file alone", async () => {
    const [csv, parquet] = ["out.csv", "it's.parquet"].map((name) => join(scratchDir(), name));
    await lake.ok("sql", "select '=1+1' as a, -2 as b", "--output", csv);
    const failsLate = "select if(range = 900000, 'late', '1')::int from range(1000000)";
    expect(await lake.run("sql", failsLate, "--output", csv)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("'late'"),
    });
    expect(readFileSync(csv, "utf8")).toBe("a,b\n'=1+1,-2\n");
    await lake.ok(
      "sql",
      "create temp view v as from enriched_laps; from v where ';' = ';'; -- all",
      "--output",
      parquet,
    );
    expect(await lake.rows(`select count(*) as n from '${parquet.replace("'", "''")}'`)).toEqual(await lake.rows(LAPS));
  });

  test("cannot change the lake", async () => {
    const listing = () =>
      readdirSync(lake.dir, { recursive: true }).map((name) => [name, statSync(join(lake.dir, name)).mtimeMs]);
    const before = listing();
    const results = [
      await lake.run("sql", `select 1; copy (select 1) to '${lake.dir}/lake.json'`),
      await lake.run("sql", "select 1", "--output", join(lake.dir, "lake.json")),
    ];
    expect(results.map(({ code }) => code)).toEqual([2, 2]);
    expect(listing()).toEqual(before);
  });
});

test("tables lists and describes from the declarations", async () => {
  const table = await json("tables", "enriched_laps");
  expect(table).toMatchObject({
    name: "silver.enriched_laps",
    rows: (await lake.rows(LAPS))[0].n,
    key: ["session_key", "driver_number", "lap_number"],
  });
  expect((await lake.ok("tables")).stdout).toMatch(
    /^Standings +gold.driver_championship +\d+ +The drivers' standings/m,
  );
  expect((await lake.ok("tables", "standings")).stdout).toMatch(
    /gold.driver_championship.*gold.constructor_standings/s,
  );
  expect(await lake.run("tables", "race_pase")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("gold.race_pace?"),
  });
  expect((await lake.ok("tables", "--all")).stdout).toMatch(/gold.lap_progression +\d+ +valid lap/);
});

test("schedule never overlaps its runs, and stops cleanly on SIGTERM in the middle of one", async () => {
  let asked = 0;
  server.intercept = (request) => request.url.includes("/sessions") && ++asked > 1;
  const { child, done } = startCli(["schedule", "--cron", "* * * * * *", "--timezone", "Europe/Rome"], lake.env);
  await vi.waitFor(() => expect(asked).toBe(2), 60_000);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  child.kill("SIGTERM");
  const { code, stderr } = await done;
  server.intercept = () => false;
  expect([code, asked]).toEqual([0, 2]);
  expect(stderr).not.toContain("is writing to");
  expect(await lake.rows("select status from ops.runs order by started_at desc limit 2")).toEqual([
    { status: "try later" },
    { status: "ok" },
  ]);
});

test.each([
  [["backfill"], {}, 2, /Say what to fetch/],
  [["backfill", "--season", "last"], {}, 2, /must be a whole number/],
  [["schedule", "--timezone", "Mars/Base"], {}, 2, /not a time zone/],
  [["run"], { F1LAKE_OPENF1_RATE: "fast" }, 2, /Set F1LAKE_OPENF1_RATE to limits such as/],
  [["sql", "select 1"], {}, 1, /There is no data at .* `f1lake run`/],
])("%j with %j exits %i, with a remedy and no stack trace", async (args, env, exitCode, message) => {
  const { code, stdout, stderr } = await startCli(args, { ...isolatedEnv(), ...env }).done;
  expect([code, stdout, stderr]).toEqual([exitCode, "", expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
