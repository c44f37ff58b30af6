import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { STUDY } from "../../ml/podium/study.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const replay = hasRecordings ? await startReplay() : undefined;
afterAll(() => replay?.close());

describe.skipIf(!hasRecordings)("models of the real history", () => {
  const lake = cliLake(replay);
  const json = async (...args) => JSON.parse((await lake.ok(...args, "--format", "json")).stdout);

  test("the study reproduces within 0.01, and loses without laps", async () => {
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2024"));
    const results = await json("train", "--study");
    const metricsOf = ({ name }) => results.find(({ model_name }) => model_name === name).metrics[0];
    for (const { published, withLaps, withoutLaps } of STUDY) {
      expect(Math.abs(metricsOf(withLaps).accuracy - published.accuracy), withLaps.name).toBeLessThan(0.01);
      expect(Math.abs(metricsOf(withLaps).roc_auc - published.roc_auc), withLaps.name).toBeLessThan(0.01);
      expect(metricsOf(withoutLaps).roc_auc).toBeLessThan(metricsOf(withLaps).roc_auc - 0.01);
    }
  });

  test("a qualifying session from OpenF1 brings predictions for its race", async () => {
    await lake.ok("train");
    await lake.ok("backfill", "--session", "9689");
    const field = await json("predict");
    expect(field).toHaveLength(20);
    expect(field[0]).toMatchObject({ race_date: "2025-03-16", full_name: "Lando Norris", top_3: null });
    expect(field.reduce((total, { probability }) => total + probability, 0)).toBeCloseTo(3, 6);
  });

  test("the backtest beats the grid, and not by so much as to suggest a leak", async () => {
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    const [model, grid] = (await json("train")).map(({ metrics }) =>
      metrics.find(({ scope }) => scope === "2014-2025"),
    );
    expect(model.tested_rows).toBeGreaterThanOrEqual(5050);
    expect(model.roc_auc).toBeGreaterThanOrEqual(0.945);
    // A higher AUC would point to a leak.
    expect(model.roc_auc).toBeLessThan(0.96);
    expect(model.log_loss).toBeLessThanOrEqual(0.204);
    expect(grid.roc_auc).toBeCloseTo(0.921, 2);
  });

  test("the forecasts and title odds beat their baselines on the seasons that no setting was chosen on", async () => {
    const scores = await lake.rows(readFileSync(new URL("forecast-scores.sql", import.meta.url), "utf8"));
    const of = (forecast, seasons = "2022-") =>
      scores.find((row) => row.forecast === forecast && row.seasons === seasons);
    for (const [ours, baseline] of [
      ["before_qualifying", "recent form"],
      ["after_qualifying", "grid"],
      ["driver title_probability", "driver share_of_points"],
      ["constructor title_probability", "constructor share_of_points"],
    ]) {
      expect(of(ours).winner, ours).toBeLessThan(of(baseline).winner);
    }
    const { podium } = of("before_qualifying", "2014-2025");
    expect(podium).toBeLessThanOrEqual(0.238);
    // Knowing the grid gives 0.202, so anything near it would be a leak.
    expect(podium).toBeGreaterThan(0.22);
  });

  test("every season has ratings, and the odds follow the arithmetic in every round", async () => {
    expect(await lake.rows("select count(distinct season) as seasons from gold.driver_ratings")).toEqual([
      { seasons: 77 },
    ]);
    expect(
      await lake.rows(`select race_ref, driver_ref from gold.driver_championship left join gold.title_odds as odds using (race_ref, driver_ref)
        where race_ref >= '2000' and (title_probability > 0, title_probability = 1) is distinct from (can_win_title, has_clinched_title)`),
    ).toEqual([]);
  });
});
