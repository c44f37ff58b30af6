import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { startSampleServer } from "../../sample/server.js";
import { CLI, isolatedEnv, queryLake } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { installRuntimes, NEWEST_NODE, prepareWine, startOnWindows, windowsPath } from "./runtimes.js";

const PATIENCE = { timeout: 180_000, interval: 100 };
const COUNT = "select count(distinct session_key)::integer as races from gold.race_laps";

beforeAll(installRuntimes);

test("the sample runs on the newest Node, without a warning from it", async () => {
  const node = (...args) => promisify(execFile)(NEWEST_NODE, args, { env: isolatedEnv() });
  expect(Number((await node("-p", "parseInt(process.versions.node)")).stdout)).toBeGreaterThanOrEqual(26);
  const { stdout, stderr } = await node(CLI, "sample", "--dir", join(scratchDir(), "lake"));
  expect(stdout).toContain("Open the sample's report");
  expect(stderr).not.toMatch(/^\(node:\d+\)/m);
});

describe("Windows' Node and DuckDB, under Wine", async () => {
  const server = await startSampleServer({ races: 3, drivers: 6, laps: 8, sessions: ["Race"], now: Date.now });
  const [first, second, third] = server.sessions.map(({ key }) => key);
  const dir = join(scratchDir(), "my lake");
  const env = isolatedEnv(server, windowsPath(dir));
  const start = (...args) => startOnWindows([windowsPath(CLI), ...args], env);
  const ok = async (...args) => {
    const result = await start(...args).done;
    expect(result.code, result.stderr).toBe(0);
    return result;
  };
  beforeAll(prepareWine);
  afterAll(() => server.close());

  /** Another client, which prints what f1.duckdb says and keeps it open until the file `leave` exists. */
  function openCatalog(leave, mode = "READ_ONLY") {
    const script = `const [api, file, sql, leave] = process.argv.slice(1);
      require(api).DuckDBInstance.create(file, { access_mode: "${mode}" }).then(async (db) => {
        console.log(process.platform, JSON.stringify((await (await db.connect()).runAndReadAll(sql)).getRows()));
        setInterval(() => require("fs").existsSync(leave) && (db.closeSync(), process.exit()), 100);
      });`;
    const [api, file] = [resolve("node_modules/@duckdb/node-api"), join(dir, "f1.duckdb")];
    return startOnWindows(["-e", script, windowsPath(api), windowsPath(file), COUNT, windowsPath(leave)], env);
  }

  test("the sample runs, and its lake is sound", async () => {
    const sample = join(scratchDir(), "sample");
    expect((await ok("sample", "--dir", windowsPath(sample))).stdout).toContain("file:///Z:/");
    expect(existsSync(join(sample, "report/index.html"))).toBe(true);
    expect((await ok("verify", "--dir", windowsPath(sample))).stdout).toContain("is sound");
  });

  test("a backfill writes a lake that Linux reads too", async () => {
    await ok("backfill", "--session", first);
    expect(JSON.parse((await ok("sql", "--format", "json", COUNT)).stdout)).toEqual([{ races: 1 }]);
    expect(await queryLake(dir, COUNT)).toEqual([{ races: 1 }]);
  });

  test("a second writer is turned away, and a killed one leaves no lock", async () => {
    const asked = server.requests.length;
    server.intercept = () => true;
    const holder = start("backfill", "--session", second);
    await vi.waitFor(() => expect(server.requests.length).toBeGreaterThan(asked), PATIENCE);
    expect(await start("rebuild").done).toMatchObject({
      code: 75,
      stderr: expect.stringContaining("`f1lake backfill`"),
    });
    holder.child.kill("SIGKILL");
    await holder.done;
    server.intercept = () => false;
    await ok("backfill", "--session", second);
    expect(await queryLake(dir, COUNT)).toEqual([{ races: 2 }]);
  });

  test("a release is published while f1.duckdb is open, which catches up once it is closed", async () => {
    const leave = join(scratchDir(), "leave");
    const client = openCatalog(leave);
    try {
      await vi.waitFor(() => expect(client.output().stdout).toContain("win32 [[2]]"), PATIENCE);
      await ok("backfill", "--session", third);
      expect(await queryLake(dir, COUNT)).toEqual([{ races: 3 }]);
    } finally {
      writeFileSync(leave, "");
      await client.done;
    }
    await ok("backfill", "--session", third);
    expect((await openCatalog(leave).done).stdout).toContain("win32 [[3]]");
  });

  test("a client that has f1.duckdb open for writing stops neither status, verify nor a release", async () => {
    const leave = join(scratchDir(), "leave");
    const client = openCatalog(leave, "READ_WRITE");
    try {
      await vi.waitFor(() => expect(client.output().stdout).toContain("win32 [[3]]"), PATIENCE);
      await ok("status");
      expect((await ok("verify")).stdout).toContain("is sound");
      await ok("rollback", 2);
      expect(await queryLake(dir, COUNT)).toEqual([{ races: 2 }]);
    } finally {
      writeFileSync(leave, "");
      await client.done;
    }
  });
});
