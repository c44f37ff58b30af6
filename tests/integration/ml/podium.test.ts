import { join } from "node:path";
import fc from "fast-check";
import { pino } from "pino";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../common/random.js";
import { readSettings } from "../../../common/settings.js";
import { podiumFeatures } from "../../../gold/features/podium_features.js";
import { fittedModels } from "../../../gold/models/fitted_models.js";
import { publishMainModel } from "../../../jobs/steps/training.js";
import { LakeReader } from "../../../lake/read/reader.js";
import { sum } from "../../../ml/data/frame.js";
import { findRace } from "../../../ml/podium/find-race.js";
import { podiumModels } from "../../../ml/podium/index.js";
import { addingUpToThree } from "../../../ml/podium/podium-model.js";
import { predictRace } from "../../../ml/podium/predict-race.js";
import { tablesOf } from "../../../ml/results/store.js";
import { MODELLING } from "../../../pipelines/formula1/models.js";
import { withRun } from "../../../pipelines/run/with-run.js";
import { defineWrittenTable } from "../../../schemas/declare/table.js";
import { circuits } from "../../../silver/history/circuits.js";
import { raceCalendar } from "../../../silver/joined/race_calendar.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

// The real engine and hook, with the three tables that the model reads written directly.
const [FEATURES, RACES, CIRCUITS] = [podiumFeatures, raceCalendar, circuits].map(
  ({ name, description, grain, key, columns }) => defineWrittenTable({ name, description, grain, key, columns }),
);
const writtenTables = [...MODELLING.writtenTables, FEATURES, RACES, CIRCUITS];
const pipeline = { ...MODELLING, name: "formula1", sources: [], tables: [], writtenTables };
const settings = readSettings({ F1LAKE_DIR: join(scratchDir(), "lake") });
const warnings = [];
const log = pino({ level: "warn" }, { write: (line) => warnings.push(JSON.parse(line).msg) });

const act = (work) => withRun({ settings, pipeline, log, command: "test" }, work);
const write = (table, rows) => act((run) => run.publish({ write: (workspace) => workspace.write(table, rows) }));
const train = () => act(async (run) => void (await publishMainModel(run, podiumModels.main)));
const rows = (sql) => queryLake(settings.dir, sql);

async function ask(choice = {}) {
  const reader = await LakeReader.open(settings.dir);
  return predictRace(tablesOf(reader), choice).finally(() => reader.close());
}

const CALENDAR = [2020, 2021, 2022, 2023].flatMap((season) =>
  Array.from({ length: 9 }, (_, at) => ({
    race_id: season * 100 + at + 1,
    season,
    round: at + 1,
    race_date: `${season}-0${at + 1}-10`,
    race_name: `Fictional Grand Prix ${at + 1}`,
    circuit_id: 1,
  })),
);

/** Ten fictional drivers a race. Strength decides more than the grid does. */
function entrants(race, isRun = true) {
  const random = seededRandom(race.race_id);
  const cars = Array.from({ length: 10 }, (_, at) => ({ driver_id: at + 1, strength: 1 - at / 10 }));
  const order = (luck) =>
    cars
      .map((car) => [car, car.strength + luck * random()])
      .sort((a, b) => b[1] - a[1])
      .map(([car]) => car);
  const [grid, finish] = [order(1.5), order(0.5)];
  return cars.map((car) => ({
    ...race,
    ...car,
    grid_position: grid.indexOf(car) + 1,
    top_3: isRun ? finish.indexOf(car) < 3 : null,
  }));
}
const RUN = CALENDAR.slice(0, 33).flatMap((race) => entrants(race));
const NEXT = CALENDAR[33];

describe("a lake through a season", () => {
  const BACKTEST = "from gold.podium_backtest order by race_id, driver_id";
  let backtest = [];

  it("has nothing to learn or predict at first", async () => {
    await write(RACES, CALENDAR);
    expect((await train()).errors).toEqual([expect.stringMatching(/holds no race results.*f1lake import/)]);
    await expect(ask()).rejects.toThrow(/no podium model yet/);
  });

  it("trains on one season, with no backtest", async () => {
    await write(
      FEATURES,
      RUN.filter(({ season }) => season === 2020),
    );
    expect((await train()).errors).toEqual([]);
    expect(await rows("select count(*) as n from gold.model_metrics")).toEqual([{ n: 0 }]);
    await expect(ask({ season: 2020, round: 9 })).rejects.toThrow(/cannot be scored fairly/);
  });

  it("backtests every later season, beats the grid, and records the release it learned from", async () => {
    const { release } = await write(FEATURES, RUN);
    await train();
    backtest = await rows(BACKTEST);
    expect(backtest).toHaveLength(240);
    const totals = await rows(
      "select distinct round(sum(probability), 6) as total from gold.podium_backtest group by race_id",
    );
    expect(totals).toEqual([{ total: 3 }]);
    const [ours, grid] = await rows("from gold.model_metrics where scope = 'test' order by model_name");
    expect(ours.log_loss).toBeLessThan(grid.log_loss - 0.1);
    const loss = -sum(backtest.map(({ top_3, probability }) => Math.log(top_3 ? probability : 1 - probability))) / 240;
    expect(ours.log_loss).toBeCloseTo(loss, 5);
    expect(await rows("select distinct learned_from_release as release from gold.models")).toEqual([{ release }]);
    const features = await rows("from gold.model_features where model_name = 'podium' order by importance desc");
    expect(features[0].feature).toBe("strength");
    expect(sum(features.map(({ importance }) => importance))).toBeCloseTo(1, 4);
  });

  it("gives the same again, and no season's results reach its own forecasts or earlier ones", async () => {
    await write(
      FEATURES,
      RUN.map((row) => (row.season === 2022 ? { ...row, top_3: row.driver_id > 7 } : row)),
    );
    await train();
    const isSame = (await rows(BACKTEST)).map(
      (row, at) => `${row.season} ${row.probability === backtest[at].probability}`,
    );
    expect([...new Set(isSame)]).toEqual(["2021 true", "2022 true", "2023 false"]);
    await write(FEATURES, RUN);
    await train();
    expect(await rows(BACKTEST)).toEqual(backtest);
  });

  it("scores a race it learned from with the backtest, and waits for qualifying", async () => {
    const { source, forecasts } = await ask({ round: 6 });
    expect(source).toMatch(/only seasons before 2023/);
    expect(forecasts.toSorted((a, b) => a.driver_id - b.driver_id)).toEqual(backtest.slice(-10));
    await expect(ask()).rejects.toMatchObject({
      exitCode: 75,
      message: expect.stringMatching(/Qualifying .* \(round 7/),
    });
  });

  it("still knows the last race it learned from when a source moves it by a day", async () => {
    await write(
      FEATURES,
      RUN.map((row) => (row.race_date === "2023-06-10" ? { ...row, race_date: "2023-06-11" } : row)),
    );
    expect(await rows("from gold.podium_predictions")).toEqual([]);
    expect((await ask({ round: 6 })).source).toMatch(/From the backtest/);
  });

  it("publishes predictions in the release that brings the grid, and keeps them once the race is run", async () => {
    const { changedTables } = await write(FEATURES, [...RUN, ...entrants(NEXT, false)]);
    expect(changedTables.toSorted()).toEqual(["gold.podium_features", "gold.podium_predictions"]);
    const before = await ask();
    expect(before.race).toMatchObject({ round: 7, has_result: false });
    expect(sum(before.forecasts.map(({ probability }) => probability))).toBeCloseTo(3, 6);

    await write(FEATURES, [...RUN, ...entrants(NEXT)]);
    const after = await ask({ round: 7 });
    expect(after.source).toMatch(/races up to 2023-06-10/);
    expect(after.forecasts.map((row) => ({ ...row, top_3: null }))).toEqual(before.forecasts);
    expect(after.forecasts.filter(({ top_3 }) => top_3)).toHaveLength(3);
  });

  it("withdraws predictions, and still publishes, when the saved model is stale", async () => {
    const saved = await rows("from gold.fitted_models");
    const older = saved.map((row) => ({ ...row, model_json: row.model_json.replaceAll('"strength"', '"might"') }));
    expect((await write(fittedModels, older)).errors).toEqual([]);
    expect(warnings.at(-1)).toMatch(/uses might, which gold.podium_features no longer has/);
    expect(await rows("from gold.podium_predictions")).toEqual([]);
    await write(
      fittedModels,
      saved.map((row) => ({ ...row, format_version: 99 })),
    );
    await expect(ask({ round: 7 })).rejects.toThrow(/format 99.*f1lake train/);
  });
});

it("shifts any field to three podiums, keeping its order", () => {
  const scores = fc.array(fc.double({ min: -30, max: 30, noNaN: true }), { minLength: 4, maxLength: 40 });
  const property = fc.property(scores, (field) => {
    const probabilities = addingUpToThree(field.toSorted((a, b) => a - b));
    expect(sum(probabilities)).toBeCloseTo(3, 8);
    expect(probabilities).toEqual(probabilities.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 1 });
  expect(addingUpToThree([0, -5])).toEqual([1, 1]);
});

describe("naming a race", () => {
  const calendar = [
    ["Spanish Grand Prix", "Barcelona Spain", true, true],
    ["Belgian Grand Prix", "Spa-Francorchamps Belgium", true, true],
    ["Miami Grand Prix", "Miami USA", false, false],
    ["Las Vegas Grand Prix", "Las Vegas USA", true, false],
    ["São Paulo Grand Prix", "Interlagos Brazil", false, false],
  ].map(([race_name, place, has_grid, has_result], at) => ({
    ...{ season: 2030, round: at + 1, race_date: `2030-0${at + 1}-01` },
    ...{ race_name, place, has_grid, has_result },
  }));

  it.each([
    [{}, 4],
    [{ race: "spa" }, 2],
    [{ race: "SAO PAULO gp" }, 5],
    [{ race: "brazil", season: 2030 }, 5],
  ])("%j is round %d", (choice, round) => expect(findRace(calendar, choice).round).toBe(round));

  it.each([
    [{ race: "usa" }, /More than one race.*3 Miami Grand Prix, 4 Las Vegas/],
    [{ race: "mars" }, /No race of 2030/],
    [{ race: "spa", season: 1900 }, /no races in 1900/],
    [{ season: 2030 }, /needs --race or --round/],
  ])("%j is refused", (choice, message) => expect(() => findRace(calendar, choice)).toThrow(message));
});
