import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";

const PRACTICE = { name: "Practice 2" };
const runs = (lake, car) => lake.rows("gold.practice_runs", { driver_number: car });

describe("practice runs", () => {
  // Laps 1 to 11 push and cool down in turn. Laps 12 to 21 are on heavy fuel, with one slow lap. Then a short heavy run.
  const friday = {
    ...PRACTICE,
    laps: 25,
    cars: 3,
    stops: { 1: [11, 21], 2: [11, 21], 3: [11, 21] },
    extra: (_, lap) => (lap > 11 ? 6 + (lap === 16 ? 3 : 0) : lap % 2 ? 30 : 0.1 * lap),
  };

  scenario("are split by kind, without slow laps, and compared with their like", friday, asItIs, (lake) => {
    expect(runs(lake, 1)).toMatchObject([
      {
        run_number: 1,
        run_kind: "qualifying",
        compound: "MEDIUM",
        laps: 5,
        mean_lap_s: 90.7,
        best_lap_s: 90.3,
        gap_s: -0.1,
      },
      {
        run_kind: "long",
        compound: "HARD",
        first_lap: 12,
        last_lap: 21,
        laps: 7,
        mean_lap_s: 96.1,
        gap_s: -0.1,
        compared_runs: 3,
      },
      { run_kind: "other", laps: 3, gap_s: null, compared_runs: null, is_missing_laps: false },
    ]);
    expect(runs(lake, 3).map((run) => run.gap_s)).toEqual([0.1, 0.1, null]);
  });

  scenario(
    "on another compound have nothing to be compared with",
    friday,
    (practice) => Object.assign(practice.of("stints", 3)[1], { compound: "SOFT" }),
    (lake) =>
      expect(lake.rows("gold.practice_runs", { run_kind: "long" })).toMatchObject([
        { gap_s: null, compared_runs: 2 },
        { gap_s: null, compared_runs: 2 },
        { gap_s: null, compared_runs: 1, mean_lap_s: 96.3 },
      ]),
  );

  scenario(
    "over a quarter of an hour apart are not compared",
    { ...PRACTICE, cars: 4, laps: 22, stops: { 4: [14] }, extra: (car, lap) => (car === 4 && lap > 14 ? -2 : 0) },
    (practice) => Object.assign(practice.of("stints", 4)[1], { compound: "MEDIUM" }),
    (lake) =>
      expect(runs(lake, 4)).toMatchObject([
        { gap_s: 0.15, compared_runs: 4 },
        { gap_s: null, compared_runs: 1 },
      ]),
  );

  scenario(
    "have no gap once the track is wet",
    { ...friday, cars: 4, stops: { ...friday.stops, 4: [11, 21] } },
    (practice) => Object.assign(practice.of("stints", 4)[1], { compound: "INTERMEDIATE" }),
    (lake) => expect(runs(lake, 1).slice(0, 2)).toMatchObject([{ gap_s: -0.15 }, { run_kind: "long", gap_s: null }]),
  );

  scenario(
    "of a car that lacks laps are marked",
    friday,
    (practice) => practice.drop("laps", (row) => row.driver_number === 2 && row.lap_number > 14),
    (lake) => expect(runs(lake, 2).map((run) => run.is_missing_laps)).toEqual([true, true]),
  );
});
