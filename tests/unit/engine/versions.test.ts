import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";
import { rebuildLake, rollBackTo } from "../../support/toy-upkeep.js";

const newLake = () => join(scratchDir(), "lake");
const totals = async (dir, asOf = undefined) =>
  Object.fromEntries((await queryLake(dir, "from gold.sensors", asOf)).map(({ sensor, total }) => [sensor, total]));
const statuses = async (dir) =>
  (await queryLake(dir, "from bronze.loads order by ingested_at")).map(({ status }) => status);

test("each distinct version is stored once, and the same rows again publish nothing", async () => {
  const dir = newLake();
  await load(dir, { 10: [1, 2] });
  expect((await load(dir, { 10: [1, 2] })).release).toBeUndefined();
  await load(dir, { 10: [1, 5] });
  expect(await totals(dir)).toEqual({ 10: 6 });
  expect(await load(dir, { 10: [1, 2] })).toMatchObject({ release: 3, rowsLanded: 0 });
  expect(await totals(dir)).toEqual({ 10: 3 });
  expect(await statuses(dir)).toEqual(["current", "superseded"]);
  expect(await queryLake(dir, "select count(*) as n from bronze.readings")).toEqual([{ n: 4 }]);
});

test("a load that lost much is kept but held, until it is accepted", async () => {
  const dir = newLake();
  await load(dir, { 10: [1, 1, 1, 1, 1, 1, 1, 1] });
  expect((await load(dir, { 10: [1, 1, 1, 1, 1, 2] })).errors).toEqual([]);

  const held = await load(dir, { 10: [9, 9], 11: [4] }, { force: true });
  expect(held).toMatchObject({
    exitCode: 1,
    errors: [expect.stringMatching(/2 rows where the lake has 6.*--accept-shrunk/)],
  });
  expect(await totals(dir)).toEqual({ 10: 7, 11: 4 });
  expect((await load(dir, { 11: [] })).errors).toEqual([expect.stringContaining("0 rows where the lake has 1")]);

  expect(await load(dir, { 10: [9, 9] }, { acceptShrunk: true })).toMatchObject({ exitCode: 0, rowsLanded: 0 });
  expect(await totals(dir)).toEqual({ 10: 18, 11: 4 });
});

test("a failed check holds back only the groups that fail it", async () => {
  const dir = newLake();
  await load(dir, { 10: [1] });
  const alone = await load(dir, { 10: [5_000_000] });
  expect(alone).toMatchObject({ exitCode: 1, release: undefined });
  expect(alone.errors).toEqual([
    expect.stringMatching(/^sensor 10: gold.sensors failed the check "total is below a million" on 1 row/),
  ]);
  expect(readdirSync(join(dir, "silver/readings/_delta_log"))).toHaveLength(1);

  const mixed = await load(dir, { 11: [2], 12: [5_000_000], 13: [3], 20: [4] });
  expect(mixed.errors).toEqual([expect.stringMatching(/^sensor 12:/)]);
  expect(await totals(dir)).toEqual({ 10: 1, 11: 2, 13: 3, 20: 4 });
  expect(await queryLake(dir, "select distinct check_name from ops.checks where not passed")).toEqual([
    { check_name: "total is below a million" },
  ]);
});

test("time travel reads a release by number or time, and a rollback survives the schedule and a rebuild", async () => {
  const dir = newLake();
  await load(dir, { 10: [1] });
  await load(dir, { 10: [2], 11: [7] });
  const [first] = await queryLake(dir, "from ops.releases order by release");
  expect(await totals(dir, "1")).toEqual({ 10: 1 });
  expect(await totals(dir, first.published_at)).toEqual({ 10: 1 });
  await expect(totals(dir, "2001-01-01")).rejects.toThrow(/no release for "2001-01-01"/);
  await expect(totals(dir, "2025-02-30")).rejects.toThrow(/neither a release number nor a time/);

  expect((await rollBackTo(dir, "1")).release).toBe(3);
  expect(await totals(dir)).toEqual({ 10: 1 });
  expect(await queryLake(dir, "select count(*) as n from bronze.readings")).toEqual([{ n: 3 }]);
  expect((await rebuildLake(dir)).release).toBeUndefined();
  expect((await load(dir, { 10: [2], 11: [7] }, { unattended: true })).release).toBeUndefined();

  await rollBackTo(dir, "2");
  expect(await totals(dir)).toEqual({ 10: 2, 11: 7 });
  await rollBackTo(dir, "3");
  await load(dir, { 11: [7] });
  expect(await totals(dir)).toEqual({ 10: 1, 11: 7 });
});
