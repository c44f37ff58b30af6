import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startSampleServer } from "../../dist/sample/server.js";
import { scratchDir } from "../support/scratch.js";
import { newLake } from "./machines.js";

test("the commands work on a bucket, from machines that start with nothing", async () => {
  const server = await startSampleServer({ races: 1, earlierSeasons: 1, sessions: ["Race"], now: Date.now });
  const lake = await newLake();
  const env = {
    F1LAKE_OPENF1_URL: server.openf1Url,
    F1LAKE_KAGGLE_URL: server.kaggleUrl,
    F1LAKE_F1DB_URL: server.f1dbUrl,
    TMPDIR: scratchDir(),
  };
  const [first, second] = [await lake.machine(env), await lake.machine(env)];
  const ok = async (machine, ...args) => {
    const result = await machine.cli(...args);
    expect(result, args.join(" ")).toMatchObject({ code: 0 });
    return result.stdout;
  };
  try {
    expect(await ok(first, "run")).toMatch(/^Release \d/);
    expect(await lake.names()).toContain("_state/openf1.json");
    expect(await ok(second, "run")).toMatch(/^Nothing new/);
    second.proxy.requests.length = 0;
    await ok(second, "run");
    expect(second.proxy.requests.length).toBeLessThanOrEqual(15);
  } finally {
    await server.close();
  }

  const status = JSON.parse(await ok(second, "status", "--format", "json"));
  expect(status.runs.map((run) => run.status)).toEqual(["ok", "ok", "ok"]);
  expect(status.disk.gold_bytes).toBeGreaterThan(0);
  await ok(second, "sql", "from race_pace", "--output", "pace.csv");
  await ok(first, "report");
  expect(existsSync(join(first.env.HOME, "report/index.html"))).toBe(true);
  expect(readdirSync(second.env.HOME)).toEqual(["pace.csv"]);
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});
