import fc from "fast-check";
import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";
import { range } from "./session.js";

/** Car n starts n seconds back and keeps the others' pace, but for the seconds in `lost`, by car and lap. */
const losing = (lost, more = {}) => ({
  extra: (car, lap) => (lap === 1 ? car : 0) - car / 10 + (lost[car]?.[lap] ?? 0),
  ...more,
});
const passes = (lake) =>
  lake
    .rows("gold.race_overtakes")
    .map((row) => [row.lap_number, row.driver_number, row.passed_driver_number, row.kind]);
const tally = (lake, name) => lake.values("gold.session_results", name);

function setGrid(addSession, order) {
  addSession({ name: "Qualifying", laps: 1 }).starting_grid.push(
    ...order.map((car, at) => ({ driver_number: car, position: at + 1 })),
  );
}

describe("overtakes", () => {
  scenario(
    "a pass on track has its lap, sector and place, and both drivers' tallies",
    losing({ 2: { 5: 1.5 } }),
    asItIs,
    (lake) => {
      expect(lake.rows("gold.race_overtakes")).toMatchObject([
        {
          driver_number: 3,
          passed_driver_name: "Driver Number2",
          lap_number: 5,
          sector: 1,
          position: 2,
          kind: "on_track",
        },
      ]);
      expect(tally(lake, "overtakes_made")).toEqual([0, 0, 1, 0, 0, 0]);
      expect(tally(lake, "overtakes_suffered")).toEqual([0, 1, 0, 0, 0, 0]);
    },
  );

  scenario(
    "a pass and its answer within one lap are both seen, but running side by side is no pass",
    losing({}),
    (race) => {
      Object.assign(race.lap(1, 4), { duration_sector_1: 31.5, duration_sector_2: 28.5 });
      Object.assign(race.lap(5, 4), { duration_sector_1: 31.05, duration_sector_2: 28.95 });
    },
    (lake) =>
      expect(passes(lake)).toEqual([
        [4, 1, 2, "on_track"],
        [4, 2, 1, "on_track"],
      ]),
  );

  scenario(
    "the start, a stop, a spin and a retirement are told from a pass on track",
    losing({ 1: { 9: 4.5 }, 3: { 6: -4 } }, { cars: 4, stops: { 3: [6] } }),
    (race, addSession) => {
      setGrid(addSession, [2, 1, 3, 4]);
      race.drop("laps", (row) => row.driver_number === 4 && row.lap_number > 10);
      Object.assign(race.of("session_result", 4)[0], { number_of_laps: 10, dnf: true, position: null, duration: null });
    },
    (lake) => {
      expect(passes(lake)).toEqual([
        [1, 1, 2, "start"],
        [11, 1, 4, "incident"],
        [9, 2, 1, "incident"],
        [11, 3, 4, "incident"],
        [7, 4, 3, "pit"],
        [9, 4, 1, "incident"],
      ]);
      const results = lake.rows("gold.session_results", { session_name: "Race" });
      expect(results.map((row) => [row.overtakes_made, row.first_lap_positions_gained])).toEqual([
        [0, 1],
        [0, -1],
        [0, 0],
        [0, 0],
      ]);
    },
  );

  scenario(
    "a change behind the safety car is an incident, and one at a standing restart is the start's",
    losing({ 1: { 4: 1.5 }, 5: { 9: 1.5 } }),
    (race) => {
      race.say(3, 10, "SAFETY CAR DEPLOYED");
      race.say(5, 80, "TRACK CLEAR", { flag: "CLEAR", scope: "Track" });
      race.say(8, 40, "STANDING START");
    },
    (lake) =>
      expect(passes(lake)).toEqual([
        [4, 2, 1, "incident"],
        [9, 6, 5, "start"],
      ]),
  );

  scenario(
    "a change among missing laps has no kind, and both drivers' tallies are unknown",
    losing({ 2: { 5: 1.5 } }),
    (race) => race.drop("laps", (row) => row.driver_number === 2 && [5, 6].includes(row.lap_number)),
    (lake) => {
      expect(passes(lake)).toEqual([[6, 3, 2, null]]);
      expect(tally(lake, "overtakes_made")).toEqual([0, null, null, 0, 0, 0]);
    },
  );

  scenario(
    "a car whose laps are cut short is passed by nobody, and nobody's tally is known",
    losing({ 4: { 10: 1.5 } }),
    (race) => race.drop("laps", (row) => row.driver_number === 1 && row.lap_number > 6),
    (lake) => {
      expect(lake.rows("gold.race_overtakes")).toMatchObject([{ driver_number: 5, kind: "on_track", position: null }]);
      expect(tally(lake, "overtakes_suffered")).toEqual(Array(6).fill(null));
    },
  );

  const lapLosses = fc.array(fc.integer({ min: 0, max: 6000 }), { minLength: 72, maxLength: 72 });
  for (const [at, lostMs] of fc.sample(lapLosses, { seed: 26, numRuns: 2 }).entries()) {
    scenario(
      `in random race ${at + 1}, the changes of order lead from the grid to the result`,
      { extra: (car, lap) => lostMs[(car - 1) * 12 + lap - 1] / 1000, stops: { 2: [4], 5: [7] } },
      (_, addSession) => setGrid(addSession, range(1, 6)),
      (lake) => {
        const count = (where) => lake.rows("gold.race_overtakes", where).length;
        expect(count({ kind: "on_track" })).toBeGreaterThan(0);
        for (const { driver_number, positions_gained } of lake.rows("gold.session_results", { session_name: "Race" })) {
          expect(count({ driver_number }) - count({ passed_driver_number: driver_number })).toBe(positions_gained);
        }
      },
    );
  }
});
