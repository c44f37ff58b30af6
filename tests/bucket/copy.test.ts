import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyLake } from "../../dist/lake/upkeep/copy-lake.js";
import { queryLake } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { load } from "../support/toy.js";
import { filesOf, flipBit, problemsOf } from "../support/toy-upkeep.js";
import { isData, newLake, TOTALS } from "./machines.js";

async function folderOf(...values) {
  const dir = join(scratchDir(), "lake");
  for (const value of values) await load(dir, { 10: [value] });
  return dir;
}

test("a copy that is cut short carries on, and the lake comes back with its history", async () => {
  const [folder, lake] = [await folderOf(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11), await newLake()];
  const machine = await lake.machine();
  const up = () => copyLake(folder, lake.dir, machine.env);
  expect(await machine.dieAt(30, up)).toBe(true);
  await expect(machine.rows()).rejects.toThrow("There is no data");
  await expect(machine.load({ 10: [0] })).rejects.toThrow("is unfinished");
  await expect(copyLake(await folderOf(1), lake.dir, machine.env)).rejects.toThrow("Choose an empty");
  expect((await up()).present).toBeGreaterThan(20);
  expect(await up()).toMatchObject({ release: 11, files: 0 });
  expect(await machine.problems()).toEqual([]);
  expect(await machine.load({ 10: [12] })).toMatchObject({ errors: [], release: 12 });
  await expect(up()).rejects.toThrow("Nothing was copied");

  const fresh = join(scratchDir(), "lake");
  for (const target of [fresh, folder]) {
    await copyLake(lake.dir, target, machine.env);
    expect(await problemsOf(target)).toEqual([]);
    expect(await queryLake(target, TOTALS)).toEqual([{ sensor: 10, total: 12 }]);
    expect(await queryLake(target, TOTALS, "3")).toEqual([{ sensor: 10, total: 3 }]);
    expect(await queryLake(target, "select count(*) as n from ops.runs")).toEqual([{ n: 12 }]);
    expect(existsSync(join(target, "f1.duckdb"))).toBe(true);
    expect(await load(target, { 10: [13] })).toMatchObject({ errors: [], release: 13 });
  }
});

test("a damaged file is not copied, and a lake is not copied into itself", async () => {
  const [folder, lake] = [await folderOf(1), await newLake()];
  const machine = await lake.machine();
  flipBit(
    join(
      folder,
      filesOf(folder).find((key) => key.startsWith("gold") && isData({ key })),
    ),
  );
  await expect(copyLake(folder, lake.dir, machine.env)).rejects.toThrow("does not match its hash");
  await expect(machine.rows()).rejects.toThrow("There is no data");
  await expect(copyLake(folder, join(folder, "copy"), machine.env)).rejects.toThrow("inside the other");
});
