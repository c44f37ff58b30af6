import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { queryLake } from "../../support/cli.js";
import { statesDuring } from "../../support/disk-faults.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load } from "../../support/toy.js";
import { filesOf, flipBit, problemsOf, reading, rebuildLake, rollBackTo, vacuum } from "../../support/toy-upkeep.js";
import { unzipLake } from "../../support/unzip.js";

// The archive holds twelve releases of the toy pipeline, written in format 1. It is never regenerated.
const oldLake = () => unzipLake("format-1-toy.zip", join(scratchDir(), "lake"));
const STATE = "select (select total from gold.sensors where sensor = 10) as total, count(*) as n from bronze.readings";
const stateAt = (release) => [{ total: 1 + release, n: 3 * release }];
const open = (dir) => inRun(dir, async () => undefined);
const entry = (dir, table, version) => join(dir, table, "_delta_log", `${String(version).padStart(20, "0")}.json`);

test("a lake of format 1 is read as it is, and migrates with every release and no published file changed", async () => {
  const dir = await oldLake();
  const published = filesOf(dir).filter((name) => name !== "lake.json");
  const contents = () => published.map((name) => readFileSync(join(dir, name), "base64"));
  const before = contents();
  expect(await queryLake(dir, STATE)).toEqual(stateAt(12));
  expect(await problemsOf(dir)).toEqual([]);
  expect(filesOf(dir)).toHaveLength(published.length + 1);

  await open(dir);
  expect(contents()).toEqual(before);
  expect(JSON.parse(readFileSync(join(dir, "lake.json"), "utf8")).format_version).toBe(2);
  expect(await queryLake(dir, "select release from ops.releases where command = 'migrate'")).toEqual([{ release: 13 }]);
  expect(readFileSync(entry(dir, "gold/sensors", 12), "utf8")).toMatch(/writerFeatures.*minValues.*"sha256"/s);
  expect(readFileSync(entry(dir, "gold/sensors", 12), "utf8")).not.toContain('"dataChange":true');
  for (const release of [1, 10, 11, 12]) expect(await queryLake(dir, STATE, String(release))).toEqual(stateAt(release));

  const restore = flipBit(entry(dir, "gold/sensors", 3));
  await expect(queryLake(dir, STATE, "4")).rejects.toThrow(/003.json is damaged/);
  restore();
  expect((await rollBackTo(dir, 5)).errors).toEqual([]);
  expect((await vacuum(dir)).errors).toEqual([]);
  expect(await queryLake(dir, STATE)).toEqual([{ total: 6, n: 36 }]);
  expect(await problemsOf(dir)).toEqual([]);
});

test("a kill at any step of the migration is harmless", async () => {
  const dir = await oldLake();
  const states = await statesDuring(dir, () => open(dir), scratchDir);
  expect(states.length).toBeGreaterThan(20);
  for (const state of states) {
    expect(await queryLake(state, STATE)).toEqual(stateAt(12));
    expect((await open(state)).errors).toEqual([]);
    expect(await queryLake(state, STATE, "7")).toEqual(stateAt(7));
    const { release, tables } = await reading(state, (reader) => reader.release);
    expect([release, Object.values(tables).every(({ digest }) => digest)]).toEqual([13, true]);
  }
});

test("damage from before the migration is neither answered from nor given a hash", async () => {
  const dir = await oldLake();
  const path = entry(dir, "bronze/readings", 11);
  const good = readFileSync(path, "utf8");
  writeFileSync(path, good.replace('{"add"', '{"ade"'));
  await expect(queryLake(dir, STATE)).rejects.toThrow(/does not match the release/);
  expect((await rebuildLake(dir)).exitCode).toBe(1);
  expect((await vacuum(dir)).errors).toEqual([expect.stringContaining("Nothing was deleted")]);

  writeFileSync(path, good);
  expect((await load(dir, { 10: [1, 13], 21: [0] })).errors).toEqual([]);
  expect(await queryLake(dir, STATE)).toEqual(stateAt(13));
  expect(await problemsOf(dir)).toEqual([]);
});
