import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { queryLake } from "../../support/cli.js";
import { statesDuring, withDiskFullAt } from "../../support/disk-faults.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load } from "../../support/toy.js";
import { problemsOf } from "../../support/toy-upkeep.js";

const UPDATE = { 10: [5, 6], 20: [7, -1] };
const STATE = `select (select sum(total) from gold.sensors) as gold, (select sum(value) from silver.readings) as silver,
  (select count(*) from silver.quarantine) as quarantined, (select count(*) from bronze.readings) as bronze,
  (select count(*) from bronze.loads) as loads`;
const BEFORE = { gold: 11, silver: 11, quarantined: 0, bronze: 20, loads: 10 };
const AFTER = { gold: 18, silver: 18, quarantined: 1, bronze: 24, loads: 12 };

// Ten releases, so that the commit under test also writes checkpoints.
const template = join(scratchDir(), "lake");
beforeAll(async () => {
  for (let value = 1; value <= 10; value++) await load(template, { 10: [1, value] });
});

function copyOfLake() {
  const dir = join(scratchDir(), "lake");
  cpSync(template, dir, { recursive: true });
  return dir;
}

function writer(dir, step) {
  return spawn(process.execPath, [
    join(import.meta.dirname, "killed-writer.js"),
    dir,
    JSON.stringify(["load", UPDATE]),
    step,
  ]);
}

/** Returns what readers saw between the fault and the next run. */
async function expectWholeAndRecoverable(dir) {
  const [seen] = await queryLake(dir, STATE);
  expect([BEFORE, AFTER]).toContainEqual(seen);
  expect((await load(dir, UPDATE)).errors).toEqual([]);
  expect(await queryLake(dir, STATE)).toEqual([AFTER]);
  expect(readdirSync(join(dir, "_releases"))).toHaveLength(11);
  expect(readdirSync(join(dir, "_staging"))).toEqual([]);
  expect(existsSync(join(dir, "gold/sensors/_delta_log/00000000000000000010.checkpoint.parquet"))).toBe(true);
  return seen.gold;
}

test("SIGKILL before any change on disk leaves one whole release, and the next run completes", async () => {
  const dir = copyOfLake();
  const seen = [];
  for (const state of await statesDuring(dir, () => load(dir, UPDATE), scratchDir)) {
    seen.push(await expectWholeAndRecoverable(state));
  }
  // The copies stand for kills. Real ones, on either side of the release, show that they do.
  const released = seen.indexOf(AFTER.gold);
  for (const step of [released, released + 1]) {
    const killed = copyOfLake();
    expect((await once(writer(killed, step), "exit"))[1]).toBe("SIGKILL");
    expect(await expectWholeAndRecoverable(killed)).toBe(seen[step - 1]);
  }
  expect(seen.length).toBeGreaterThan(25);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(new Set(seen)).toEqual(new Set([BEFORE.gold, AFTER.gold]));
});

test("a kill while a new lake is first opened leaves a folder that the next run takes", async () => {
  const dir = scratchDir();
  const open = (folder) => inRun(folder, async () => undefined);
  const states = await statesDuring(dir, () => open(dir), scratchDir);
  expect(states.length).toBeGreaterThan(5);
  for (const state of states) expect((await open(state)).errors).toEqual([]);
});

test("a disk that fills at any step leaves one whole release, and says what to do", async () => {
  const errors = new Set();
  for (let step = 1; ; step += 5) {
    const dir = copyOfLake();
    const filled = await withDiskFullAt(step, async () => {
      for (const error of (await load(dir, UPDATE)).errors) errors.add(error.split(".")[0]);
    });
    if (!filled) break;
    await expectWholeAndRecoverable(dir);
    expect(await problemsOf(dir)).toEqual([]);
  }
  expect([...errors]).toEqual(["The disk is full"]);
});

test("a second writer is told who holds the lake; readers go on; the holder's death frees it at once", async () => {
  const dir = copyOfLake();
  const holder = writer(dir, "hold");
  await once(holder.stdout, "data");
  try {
    await expect(load(dir, UPDATE)).rejects.toMatchObject({
      exitCode: 75,
      message: expect.stringContaining(`\`f1lake backfill\` (pid ${holder.pid} on`),
    });
    expect(await queryLake(dir, STATE)).toEqual([BEFORE]);
  } finally {
    holder.kill("SIGKILL");
    await once(holder, "exit");
  }
  expect((await load(dir, UPDATE)).release).toBe(11);
  expect(await queryLake(dir, "select status from ops.runs where command = 'backfill'")).toEqual([
    { status: "unfinished" },
  ]);
});

test("two writers in one process exclude each other too", async () => {
  const dir = copyOfLake();
  const { errors } = await inRun(dir, () => load(dir, UPDATE));
  expect(errors).toEqual([expect.stringContaining("is writing to")]);
});
