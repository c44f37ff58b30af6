import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { sessionCoverage } from "../../../gold/sessions/session_coverage.js";
import { tyreWear } from "../../../gold/sessions/tyre_wear.js";
import { enrichedLaps } from "../../../silver/openf1/enriched_laps.js";
import { buildTables } from "../../support/build-table.js";
import { range } from "./session.js";

const USUAL = { medium: 0.09, hard: 0.05, offset: -0.4, trend: -0.06, traffic: 0.35, stops: [9, 11, 13, 14, 16, 18] };
const [laps, coverage] = [[], []];
let built;
beforeAll(async () => {
  const given = [
    [enrichedLaps, laps],
    [sessionCoverage, coverage],
  ];
  built = (await buildTables([tyreWear], given))["gold.tyre_wear"];
});

/** Adds a race of 36 laps from mediums to hards, whose times follow `truth`. Returns a function that gives its rows. */
function race(truth = {}, alter = () => ({}), drivers_missing_laps = []) {
  const { medium, hard, offset, trend, traffic, stops } = { ...USUAL, ...truth };
  const session_key = coverage.length;
  coverage.push({ season: 2025, session_key, drivers_missing_laps });
  for (const [car, stop] of stops.entries()) {
    for (const lap of range(1, 36)) {
      const age = lap <= stop ? lap - 1 : lap - stop - 1;
      const row = {
        session_key,
        session_kind: "race",
        driver_number: car,
        lap_number: lap,
        stint_number: lap <= stop ? 1 : 2,
        compound: lap <= stop ? "MEDIUM" : "HARD",
        tyre_age_laps: age,
        is_in_traffic: car > 0 && age < 2 + car,
        is_clean_lap: true,
        is_phantom_lap: false,
        is_tyre_data_doubtful: false,
      };
      const tyres = lap <= stop ? offset + medium * age : hard * age;
      row.lap_duration_s = 90 + 0.3 * car + tyres + trend * lap + (row.is_in_traffic ? traffic : 0);
      laps.push({ ...row, ...alter(row) });
    }
  }
  return () =>
    Object.fromEntries(built.filter((row) => row.session_key === session_key).map((row) => [row.compound, row]));
}

const near = (value) => expect.closeTo(value, 3);
const thousandths = (min, max) => fc.integer({ min, max }).map((value) => value / 1000);
const truths = fc.record({
  medium: thousandths(0, 200),
  hard: thousandths(0, 200),
  offset: thousandths(-900, 300),
  trend: thousandths(-100, 0),
  traffic: thousandths(0, 800),
  stops: fc.uniqueArray(fc.integer({ min: 8, max: 18 }), { minLength: 6, maxLength: 8 }),
});
const drawn = fc.sample(truths, { seed: 2025, numRuns: 8 }).map((truth) => [truth, race(truth)]);
test.each(drawn)("wear, offset, fuel and traffic are told apart (%#)", (truth, rows) => {
  const common = {
    reference_compound: "HARD",
    drivers: truth.stops.length,
    fuel_and_track_s: near(truth.trend),
    traffic_loss_s: near(truth.traffic),
    is_missing_laps: false,
  };
  expect(rows()).toMatchObject({
    HARD: { ...common, wear_s: near(truth.hard), offset_s: 0 },
    MEDIUM: { ...common, wear_s: near(truth.medium), offset_s: near(truth.offset) },
  });
});

const slowIf = (isSlow, marks) => (row) => (isSlow(row) ? { ...marks, lap_duration_s: row.lap_duration_s + 4 } : {});
test.each([
  [
    "laps that are not clean",
    race(
      {},
      slowIf((row) => row.lap_number === 20, { is_clean_lap: false }),
    ),
  ],
  [
    "the first two laps",
    race(
      {},
      slowIf((row) => row.lap_number <= 2),
    ),
  ],
  [
    "a shower",
    race(
      {},
      slowIf((row) => row.lap_number > 33, { is_raining: true }),
    ),
  ],
  [
    "doubtful tyres",
    race(
      {},
      slowIf((row) => row.driver_number === 2 && row.lap_number > 13, { is_tyre_data_doubtful: true }),
    ),
  ],
  [
    "a last short stint",
    race(
      {},
      slowIf((row) => row.driver_number === 1 && row.lap_number > 32, { stint_number: 3 }),
    ),
  ],
])("%s stay out of the fit", (_, rows) => {
  expect(rows()).toMatchObject({ HARD: { wear_s: near(0.05) }, MEDIUM: { wear_s: near(0.09), offset_s: near(-0.4) } });
});

const rainsLate = race({}, (row) => {
  if (row.lap_number <= 30) return {};
  return { lap_duration_s: 100, ...(row.driver_number === 0 && { compound: "INTERMEDIATE", stint_number: 3 }) };
});
test("the fit ends when the first car takes wet tyres", () => {
  expect(rainsLate()).toMatchObject({
    HARD: { wear_s: near(0.05), laps: 99, max_tyre_age_laps: 20 },
    INTERMEDIATE: { wear_s: null, laps: 0 },
  });
});

const UNKNOWN = { wear_s: null, wear_error_s: null, offset_s: null, fuel_and_track_s: null, traffic_loss_s: null };
test.each([
  ["everyone stops on one lap", race({ stops: Array(8).fill(12) })],
  ["only one car stops on another lap", race({ stops: [20, ...Array(7).fill(12)] })],
  ["nobody stops", race({ stops: Array(8).fill(36) })],
  ["three cars run", race({ stops: [9, 13, 18] })],
])("nothing is known when %s", (_, rows) => {
  expect(rows().MEDIUM).toMatchObject(UNKNOWN);
  expect(rows().MEDIUM.laps).toBeGreaterThan(30);
});

const plus = (seconds) => (row) => ({ lap_duration_s: row.lap_duration_s + seconds(row) });
const calm = race();
const unlikeCars = race(
  {},
  plus((row) => (row.driver_number % 2 ? 0.02 : -0.02) * row.tyre_age_laps),
);
const gusty = race(
  {},
  plus((row) => 0.15 * Math.sin(row.lap_number / 3)),
);
test("the error grows when cars wear their tyres differently, and when the whole field's pace drifts", () => {
  expect(calm().HARD.wear_error_s).toBeGreaterThan(0);
  for (const { HARD } of [unlikeCars(), gusty()]) {
    expect(HARD.wear_error_s).toBeGreaterThan(calm().HARD.wear_error_s);
    expect(Math.abs(HARD.wear_s - 0.05)).toBeLessThan(2 * HARD.wear_error_s);
  }
});

const incomplete = race({}, undefined, [3]);
test("a race that lacks laps is marked", () => {
  expect(incomplete().HARD).toMatchObject({ wear_s: near(0.05), is_missing_laps: true });
});
