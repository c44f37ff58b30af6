import { join } from "node:path";
import { expect, test } from "vitest";
import { cliLake, queryLake } from "../support/cli.js";
import { scratchDir } from "../support/scratch.js";
import { load } from "../support/toy.js";
import { problemsOf } from "../support/toy-upkeep.js";
import { unzipLake } from "../support/unzip.js";

// The archive is a fictional weekend and history, with one revised reply and a trained model. It is never regenerated.
test("a lake of format 1 opens whole, travels in time, rebuilds and verifies", async () => {
  const lake = cliLake();
  await unzipLake("format-1.zip", lake.dir);
  const counts = `select (select count(*) from bronze.raw_laps) as bronze, (select count(*) from silver.enriched_laps) as laps,
    (select count(*) from silver.results) as results, (select count(*) from gold.podium_backtest) as backtest,
    (select max(st_speed_kph) from silver.enriched_laps) as top_speed`;
  const whole = [{ bronze: 86, laps: 43, results: 116, backtest: 78, top_speed: 333 }];
  expect(await lake.rows(counts)).toEqual(whole);
  expect(await queryLake(lake.dir, "select count(*) as n from bronze.raw_laps", "1")).toEqual([{ n: whole[0].laps }]);

  await lake.ok("rebuild");
  expect(await lake.rows(counts)).toEqual(whole);
  expect(await queryLake(lake.dir, "select count(*) as n from bronze.raw_laps", "1")).toEqual([{ n: whole[0].laps }]);
  expect((await lake.ok("verify")).stdout).toContain("is sound");
});

// The archive has a fictional race and history, and twelve releases of the toy pipeline. It is never regenerated.
test("a lake of format 2 opens whole, travels in time, takes a release and verifies", async () => {
  const folder = await unzipLake("format-2.zip", scratchDir());
  const lake = cliLake(undefined, { F1LAKE_DIR: join(folder, "formula1") });
  const counts = `select (select count(*) from bronze.raw_laps) as bronze, (select count(*) from silver.enriched_laps) as laps,
    (select count(*) from silver.results) as results, (select max(st_speed_kph) from silver.enriched_laps) as top_speed`;
  expect(await lake.rows(counts)).toEqual([{ bronze: 20, laps: 20, results: 14, top_speed: 330 }]);
  expect(await queryLake(lake.dir, counts, "1")).toEqual([{ bronze: 0, laps: 0, results: 14, top_speed: null }]);

  const toy = join(folder, "toy");
  expect(await problemsOf(toy)).toEqual([]);
  expect(await load(toy, { 10: [20, 30] })).toMatchObject({ errors: [], release: 13 });
  const total = "select total from gold.sensors where sensor = 10";
  const totals = await Promise.all(["1", "11", "13"].map((release) => queryLake(toy, total, release)));
  expect(totals.flat()).toEqual([{ total: 2 }, { total: 12 }, { total: 50 }]);
  expect(await problemsOf(toy)).toEqual([]);
});
