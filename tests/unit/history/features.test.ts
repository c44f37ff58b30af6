import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { podiumFeatures } from "../../../gold/features/podium_features.js";
import { podiumStudy } from "../../../gold/features/podium_study.js";
import { buildHistory, calendar, finish, pick, raceId } from "./support.js";

const DRIVERS = [1, 2, 3, 4, 5, 6];
const features = async (given) => (await buildHistory([podiumFeatures.name], given))[podiumFeatures.name];
const unlabelled = (rows) => rows.map(({ top_3, ...known }) => known);
const qualify = (race_id, times) =>
  times.map(([q1_ms = null, q2_ms = null], index) => ({
    qualify_id: race_id * 100 + index,
    race_id,
    driver_id: index + 1,
    constructor_id: Math.ceil((index + 1) / 2),
    qualifying_position: index + 1,
    q1_ms,
    q2_ms,
  }));

describe("no leak", () => {
  const races = [...calendar(2023, 3), ...calendar(2024, 4)];
  // Two races on one day: neither may see the other.
  races[5].race_date = races[4].race_date;
  const outcome = fc.record({
    order: fc.shuffledSubarray(DRIVERS, { minLength: 6 }),
    classified: fc.integer({ min: 3, max: 6 }),
    lastCar: fc.constantFrom("starts", "withdraws", "is not listed"),
    gap: fc.integer({ min: 1, max: 20_000 }),
  });
  const outcomes = fc.array(outcome, { minLength: races.length, maxLength: races.length });

  const results = ({ season, round }, { order, classified, lastCar, gap }) =>
    finish(season, round, order)
      .map((row, index) => ({
        ...row,
        race_time_ms: 5_000_000 + index * gap,
        fastest_lap_ms: 90_000 + ((index * gap) % 997),
        ...(index >= classified && { position: null, points: 0, laps_completed: index, race_time_ms: null }),
        ...(index === 5 && lastCar === "withdraws" && { is_start: false, position: null, grid_position: null }),
      }))
      .slice(0, lastCar === "is not listed" ? 5 : 6);
  const world = (drawn, calendarSoFar = races) => ({
    "silver.races": races,
    "silver.qualifying": calendarSoFar.flatMap(({ race_id }) =>
      qualify(
        race_id,
        DRIVERS.map((driver) => [80_000 + driver * (100 + (race_id % 7) * 40)]),
      ),
    ),
    "silver.sprint_results": finish(2024, 1, DRIVERS, [8, 7, 6]),
    "silver.results": drawn.flatMap((each, index) => results(races[index], each)),
  });

  test("no result of the same day or later moves a feature, whether it changes or has yet to happen", async () => {
    const days = [...new Set(pick(races, "race_date"))];
    const [real] = fc.sample(outcomes, { seed: 4, numRuns: 1 });
    const inFull = await features(world(real));
    let run = 0;
    await fc.assert(
      fc.asyncProperty(outcomes, async (other) => {
        const day = days[run++ % days.length];
        const first = races.findIndex((race) => race.race_date === day);
        const upToDay = (rows) => unlabelled(rows.filter((row) => row.race_date <= day));
        const expected = upToDay(inFull);
        expect(expected.length).toBeGreaterThanOrEqual(6 * (first + 1));
        expect(upToDay(await features(world([...real.slice(0, first), ...other.slice(first)])))).toEqual(expected);
        const beforeTheStart = world(
          real.slice(0, first),
          races.filter((race) => race.race_date <= day),
        );
        expect(upToDay(await features(beforeTheStart))).toEqual(expected);
      }),
      { seed: 5, numRuns: days.length, endOnFailure: true },
    );
  });
});

describe("values", () => {
  let rows = [];
  const at = (season, round, driver) =>
    rows.find((row) => row.race_id === raceId(season, round) && row.driver_id === driver);

  beforeAll(async () => {
    const renamed = (row) => ({ ...row, constructor_id: row.constructor_id === 1 ? 9 : row.constructor_id });
    const second = finish(2020, 2, [3, 1, 2, 4]).map(renamed);
    Object.assign(second[3], { position: null, points: 0, grid_position: 9 });
    rows = await features({
      "silver.races": [...calendar(2019, 1), ...calendar(2020, 4)],
      "silver.constructors": [
        { constructor_id: 1, constructor_ref: "toro_rosso" },
        { constructor_id: 9, constructor_ref: "alphatauri" },
      ],
      "silver.results": [...finish(2019, 1, [1, 2, 3, 4]), ...finish(2020, 1, [4, 3, 2, 1]).map(renamed), ...second],
      "silver.sprint_results": [...finish(2020, 1, [1], [8]), ...finish(2020, 3, [2, 1], [8, 7])],
      "silver.qualifying": [
        ...qualify(raceId(2020, 2), [[], [], [], []]),
        ...qualify(raceId(2020, 3), [[80_400, 100_000], [80_000, 100_500], [80_800], [900_000]]).map(renamed),
      ],
    });
  });

  test("a race that has qualified has unlabelled rows, and one that has not has none", () => {
    expect(at(2020, 3, 2)).toMatchObject({
      top_3: null,
      grid_position: 2,
      teammate_grid_position: 1,
      sprint_position: 1,
    });
    expect(at(2020, 2, 4)).toMatchObject({ top_3: false, grid_position: 9, grid_penalty: 5 });
    expect(at(2020, 4, 1)).toBeUndefined();
  });

  test("qualifying gaps compare laps of one phase, so rain in the second does not favour those knocked out", () => {
    const gaps = pick(
      [1, 2, 3, 4].map((driver) => at(2020, 3, driver)),
      "qualifying_gap_capped_pct",
      "teammate_gap_capped_pct",
      "qualifying_margin_pct",
    );
    expect(gaps).toEqual([
      [0, -0.4975, 0.6],
      [0.5, 0.5, 0.6],
      [1, -1, 0.6],
      [3, 1, -0.6],
    ]);
  });

  test("team form survives a rename and holds neither car's result of the day", () => {
    expect(at(2019, 1, 1)).toMatchObject({ team_score: null, career_starts: 0, strength: 0 });
    expect(pick([at(2020, 1, 1), at(2020, 1, 2)], "team_score", "driver_score")).toEqual([
      [0.86, 1],
      [0.86, 0.72],
    ]);
  });

  test("form halves with its half-life and again over a winter", () => {
    const winterWeight = 0.5 ** (1 / 3) / 2;
    expect(at(2020, 2, 1).driver_recent_score).toBeCloseTo((0.48 + winterWeight) / (1 + winterWeight), 4);
    expect(at(2020, 3, 4).driver_retirement_rate).toBeCloseTo(1 / (1 + 0.5 ** 0.1 + 0.5 ** 1.2), 4);
  });

  test("standings are the season's earlier weekends, with their sprints", () => {
    expect(at(2020, 1, 1)).toMatchObject({ driver_points_before: 0, driver_standing: null });
    expect(at(2020, 3, 1)).toMatchObject({ driver_points_before: 38, driver_standing: 2, team_points_before: 68 });
    expect(at(2020, 3, 3)).toMatchObject({ driver_points_share: 1, driver_standing: 1 });
  });

  test("circuit history counts only this circuit", () => {
    expect(at(2020, 3, 1)).toMatchObject({
      driver_circuit_starts: 2,
      driver_circuit_score: 0.74,
      circuit_hold_rate: 0.8333,
    });
    expect(at(2020, 2, 1)).toMatchObject({ driver_circuit_starts: 0, circuit_hold_rate: null });
  });
});

test("the study's table is results joined to qualifying, from 1994", async () => {
  const built = await buildHistory([podiumStudy.name], {
    "silver.races": [...calendar(1993, 1), ...calendar(1994, 1)],
    "silver.results": [...finish(1993, 1, [1]), ...finish(1994, 1, [3, 4, 1, 2])],
    "silver.qualifying": [...qualify(raceId(1993, 1), [[1]]), ...qualify(raceId(1994, 1), [[86_572], []])],
  });
  expect(pick(built[podiumStudy.name], "year", "race_month", "number", "q1_millsec", "top_3")).toEqual([
    [1994, 3, 1, 86572, true],
    [1994, 3, 2, null, false],
  ]);
});

test.each([podiumFeatures, podiumStudy])("$name gives every column a role, and has one label", ({ columns }) => {
  const others = Object.keys(columns).filter((name) => !["id", "feature"].includes(columns[name].role));
  expect(others.map((name) => [name, columns[name].role])).toEqual([["top_3", "label"]]);
});
