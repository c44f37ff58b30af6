import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";

/** Gives a lap these sectors, and the time that they add up to. */
function split(lap, [duration_sector_1, duration_sector_2, duration_sector_3]) {
  const lap_duration = duration_sector_1 + duration_sector_2 + duration_sector_3;
  Object.assign(lap, { duration_sector_1, duration_sector_2, duration_sector_3, lap_duration });
}

describe("best sectors and speeds", () => {
  scenario(
    "are ranked within the session, and equals share a rank",
    { cars: 4 },
    (race) => {
      split(race.lap(3, 5), [31.25, 29.5, 29.5]);
      for (const [index, st_speed] of [310, 325, 325].entries()) {
        Object.assign(race.lap(index + 1, 4), { st_speed, i1_speed: 290 - index, i2_speed: 250 + index });
        race.lap(index + 1, 6).st_speed = 300;
      }
    },
    (lake) => {
      const results = (name) => lake.values("gold.session_results", name);
      expect(results("best_sector_1_s")).toEqual([30.1, 30.2, 30.3, 30.4]);
      expect(results("sector_1_rank")).toEqual([1, 2, 3, 4]);
      expect(results("best_sector_2_s")).toEqual([30, 30, 29.5, 30]);
      expect(results("sector_2_rank")).toEqual([2, 2, 1, 2]);
      expect(results("sector_3_rank")).toEqual([2, 2, 1, 2]);
      expect(results("best_st_speed_kph")).toEqual([310, 325, 325, null]);
      expect(results("st_speed_rank")).toEqual([3, 1, 1, null]);
      expect(results("i1_speed_rank")).toEqual([1, 2, 3, null]);
      expect(results("i2_speed_rank")).toEqual([3, 2, 1, null]);
      expect(lake.row("gold.race_laps", { driver_number: 3, lap_number: 5 })).toMatchObject({
        sector_1_s: 31.25,
        sector_2_s: 29.5,
        sector_3_s: 29.5,
      });
    },
  );

  scenario(
    "leave out the grid, the pit lane, deleted laps and a misplaced split",
    { stops: { 2: [6] } },
    (race) => {
      split(race.lap(2, 1), [29, 30, 31.25]);
      split(race.lap(2, 3), [40.25, 20, 30]);
      split(race.lap(2, 6), [35, 30.25, 29]);
      split(race.lap(2, 7), [29, 29.75, 49.5]);
      split(race.lap(2, 9), [29.75, 29.5, 29.75]);
      race.say(10, 20, "CAR 2 (D02) TIME 1:29.000 DELETED - TRACK LIMITS AT TURN 4 LAP 9");
    },
    (lake) =>
      expect(lake.row("gold.session_results", { driver_number: 2 })).toMatchObject({
        best_sector_1_s: 30.2,
        best_sector_2_s: 29.75,
        best_sector_3_s: 30,
      }),
  );

  scenario(
    "are unknown for a car that lacks a lap, and then so is every rank",
    { cars: 3 },
    (race) => race.drop("laps", (row) => row.driver_number === 1 && row.lap_number === 7),
    (lake) => {
      expect(lake.values("gold.session_results", "best_sector_1_s")).toEqual([null, 30.2, 30.3]);
      expect(lake.values("gold.session_results", "sector_1_rank")).toEqual([null, null, null]);
    },
  );
});

describe("traffic", () => {
  scenario(
    "is a lap that begins or ends within 2 s of the car ahead",
    { cars: 2, extra: (car) => (car === 2 ? 0.5 : 0) },
    asItIs,
    (lake) => {
      expect(lake.values("gold.race_laps", "is_in_traffic", { driver_number: 1 })).toEqual(Array(12).fill(false));
      expect(lake.lapsWith("is_in_traffic", 2)).toEqual([1, 2, 3, 4]);
      expect(lake.lap(2, 3).is_clean_lap).toBe(true);
    },
  );

  // Car 2 loses nearly a lap, so from lap 3 the leader crosses the line about a second after it.
  scenario(
    "can be a lapped car, but not one in the pit lane",
    {
      cars: 2,
      laps: 8,
      stops: { 2: [5] },
      extra: (car, lap) => (car === 2 && { 1: 44.25, 2: 44.25, 5: -4 }[lap]) || 0,
    },
    asItIs,
    (lake) => {
      expect(lake.lapsWith("is_in_traffic", 1)).toEqual([3, 4, 5, 6]);
    },
  );

  scenario(
    "is unknown behind a car that was not timed",
    { cars: 3, extra: (car) => 3 * car },
    (race) => race.drop("laps", (row) => row.driver_number === 2 && row.lap_number > 6),
    (lake) => expect([4, 9].map((lap) => lake.lap(3, lap).is_in_traffic)).toEqual([false, null]),
  );

  scenario("is not judged in practice", { name: "Practice 1", cars: 2, laps: 3 }, asItIs, (lake) =>
    expect(lake.laps(2).map((lap) => lap.is_in_traffic)).toEqual([null, null, null]),
  );
});
