import { expect, test } from "vitest";
import { cliLake, queryLake } from "../support/cli.js";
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
