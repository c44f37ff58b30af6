import fc from "fast-check";
import { describe, expect } from "vitest";
import { later, loseLap, mergeLaps, renumber, repeatLap } from "./faults.js";
import { scenario } from "./scenario.js";
import { instant, range, slow } from "./session.js";

/** No two laps have the same time, so a time tells which lap it is. */
const distinct = { extra: (_, lap) => lap / 100 };
const timeOf = (car, lap) => (9000 + 10 * car + lap) / 100;
const raced = (lake, car) => lake.rows("gold.race_laps", { driver_number: car });
const numbers = (lake, car) => raced(lake, car).map((lap) => lap.lap_number);
const without = (...lost) => range(1, 12).filter((lap) => !lost.includes(lap));
const results = (lake, name) => lake.values("gold.session_results", name);

/** The car retires, and its last row has no time. */
function endUntimed(race, car, lastRow, lapsCredited) {
  race.drop("laps", (row) => row.driver_number === car && row.lap_number > lastRow);
  race.lap(car, lastRow).lap_duration = null;
  Object.assign(race.of("session_result", car)[0], { number_of_laps: lapsCredited, dnf: true, position: null });
}

function expectTrueLaps(lake) {
  for (const lap of lake.rows("gold.race_laps")) {
    expect([lap.driver_number, null]).toContain(lap.running_position);
    if (lap.is_clean_lap) expect(lap.lap_duration_s).toBe(timeOf(lap.driver_number, lap.lap_number));
  }
}

describe("lost and renumbered laps", () => {
  scenario(
    "laps after a lost one get their numbers back, and so does the stop among them",
    { ...distinct, stops: { 6: [9] } },
    (race) => loseLap(race, 6, 5),
    (lake) => {
      expect(numbers(lake, 6)).toEqual(without(5));
      expect(lake.lap(6, 6)).toMatchObject({ source_lap_number: 5, lap_duration_s: 90.66, running_position: 6 });
      expect(lake.lap(6, 4)).toMatchObject({ flag_reasons: ["mistimed"], is_valid_lap: false, running_position: null });
      expect(lake.row("gold.lap_features", { driver_number: 6, lap_number: 4 }).lap_duration_s).toBeNull();
      expect(lake.values("gold.race_pit_stops", "lap_number")).toEqual([9]);
      expect(lake.values("gold.constructor_standings", "is_missing_laps")).toEqual([false, false, true]);
      expect(lake.doubts("silver.enriched_laps")).toEqual([
        expect.stringMatching(
          /Race: .*Driver Number6 go wrong at lap 4, which leaves 7 renumbered and 1 marked as mistimed/,
        ),
      ]);
    },
  );

  scenario(
    "a car that loses lap 1 does not fall a lap behind, and laps led are unknown rather than too few",
    distinct,
    (race) => loseLap(race, 1, 1),
    (lake) => {
      expect(numbers(lake, 1)).toEqual(without(1));
      expectTrueLaps(lake);
      expect(results(lake, "laps_led")).toEqual(Array(6).fill(null));
      expect(results(lake, "fastest_legal_lap_s")[0]).toBe(90.12);
    },
  );

  scenario(
    "race control's count reveals a lap that the whole field lost, with no result",
    distinct,
    (race) => {
      for (const car of range(1, 6)) mergeLaps(race, car, 1, { isTimed: false });
      race.drop("session_result");
    },
    (lake) => {
      expect(range(1, 6).map((car) => numbers(lake, car))).toEqual(Array(6).fill(without(2)));
      expect(lake.doubts("silver.enriched_laps")).toEqual([expect.stringContaining("laps of 6 drivers")]);
    },
  );

  scenario(
    "the result reveals a finisher's two laps timed as one, but a slow lap is no lost lap",
    { extra: (car, lap) => (car === 6 && lap === 4 ? 85 : 0) },
    (race) => {
      mergeLaps(race, 2, 7, { isTimed: true });
      race.drop("laps", (row) => row === race.lap(6, 12));
      race.of("session_result", 6)[0].number_of_laps = 11;
      race.drop("race_control");
    },
    (lake) => {
      expect([2, 6].map((car) => numbers(lake, car))).toEqual([without(8), without(12)]);
      expect([2, 6].map((car) => lake.lapsWith("is_mistimed_lap", car))).toEqual([[7], []]);
    },
  );

  scenario(
    "a retirement's double lap may be two or a slow one, so its later laps keep their numbers and are marked",
    {},
    (race) => {
      endUntimed(race, 3, 9, 8);
      mergeLaps(race, 3, 3, { isTimed: true });
    },
    (lake) => {
      expect(numbers(lake, 3)).toEqual(range(1, 8));
      expect(lake.lapsWith("is_mistimed_lap", 3)).toEqual(range(4, 8));
      expect(lake.lap(3, 5).running_position).toBeNull();
    },
  );

  scenario(
    "a lap that a stoppage doubles for everyone is no lost lap of a car whose last lap is untimed",
    slow([4], 90),
    (race) => endUntimed(race, 3, 9, 9),
    (lake) => {
      expect(numbers(lake, 3)).toEqual(range(1, 9));
      expect(lake.rows("silver.enriched_laps", { is_mistimed_lap: true })).toEqual([]);
      expect(lake.values("gold.race_laps", "running_position", { lap_number: 8 })).toEqual(range(1, 6));
    },
  );

  scenario(
    "a retirement gets back the lap that the whole field lost",
    distinct,
    (race) => {
      endUntimed(race, 3, 9, 8);
      for (const car of range(1, 6)) mergeLaps(race, car, 4, { isTimed: false });
    },
    (lake) => expect([1, 3].map((car) => numbers(lake, car))).toEqual([without(5), without(5, 10, 11, 12)]),
  );

  scenario(
    "a gap in the timestamps renumbers nothing where the result has no room for another lap",
    {},
    (race) => {
      race.drop("laps", (row) => row.driver_number === 6 && row.lap_number > 9);
      Object.assign(race.of("session_result", 6)[0], { number_of_laps: 9, dnf: true, position: null });
      for (const lap of range(5, 9)) race.lap(6, lap).date_start = later(race.lap(6, lap).date_start, 90);
    },
    (lake) => expect(numbers(lake, 6)).toEqual(range(1, 9)),
  );

  scenario(
    "between a slow lap and a double one that fit the result alike, numbers are marked",
    { extra: (car, lap) => (car === 6 && lap === 3 ? 90 : 0) },
    (race) => {
      race.drop("laps", (row) => row === race.lap(6, 12));
      race.of("session_result", 6)[0].number_of_laps = 11;
      mergeLaps(race, 6, 7, { isTimed: true });
    },
    (lake) => {
      const unmarked = lake.laps(6).filter((lap) => !lap.is_mistimed_lap && lap.lap_number > 3);
      expect(unmarked.map((lap) => lap.lap_number)).toEqual([9, 10, 11]);
    },
  );

  scenario(
    "a chequered flag that is announced a lap early changes no lap that agrees with the result",
    slow([4], 90),
    (race) => Object.assign(race.race_control.at(-1), { date: instant(race.clock(11, 50)) }),
    (lake) => {
      expect(range(1, 6).map((car) => numbers(lake, car))).toEqual(Array(6).fill(without()));
      expect(lake.rows("silver.enriched_laps", { is_mistimed_lap: true })).toEqual([]);
    },
  );

  scenario(
    "a repeated lap is a phantom, whether it pushes the others on, overwrites one or trails them",
    distinct,
    (race) => {
      repeatLap(race, 1, 4);
      Object.assign(race.lap(2, 7), race.lap(2, 6), { lap_number: 7 });
      race.laps.push({ ...race.lap(3, 12), lap_number: 13, lap_duration: 88 });
      renumber(race, 4, 9, 1);
    },
    (lake) => {
      expect([1, 2, 3, 4].map((car) => numbers(lake, car))).toEqual([without(), without(7), without(), without()]);
      expect([1, 2, 3].map((car) => lake.lapsWith("is_phantom_lap", car))).toEqual([[13], [7], [13]]);
      expect(lake.row("gold.driver_performance_metrics", { driver_number: 3 })).toMatchObject({
        fastest_lap_s: 90.31,
        total_valid_laps: 12,
      });
      expectTrueLaps(lake);
    },
  );

  scenario(
    "a timed lap beyond the result's distance is a phantom, unless the car was disqualified",
    {},
    (race) => {
      race.of("session_result", 6)[0].number_of_laps = 11;
      Object.assign(race.of("session_result", 5)[0], { number_of_laps: 0, dsq: true, position: null });
    },
    (lake) => {
      expect([5, 6].map((car) => lake.lapsWith("is_phantom_lap", car))).toEqual([[], [12]]);
      expect(lake.stints(6)).toEqual([[1, 11, "MEDIUM"]]);
    },
  );

  scenario(
    "an untimed last lap that starts as the flag falls is real if the result credits it",
    {},
    (race) => {
      Object.assign(race.race_control.at(-1), { date: instant(race.clock(12, 0, 6)) });
      race.lap(6, 12).lap_duration = null;
    },
    (lake) => expect(numbers(lake, 6)).toEqual(without()),
  );

  scenario(
    "a time that its timestamps deny is no best time, and timestamps that the times deny are mended",
    distinct,
    (race) => {
      Object.assign(race.lap(2, 6), { lap_duration: 85, duration_sector_1: 25 });
      for (const lap of [5, 6]) race.lap(3, lap).date_start = later(race.lap(3, lap).date_start, 70);
    },
    (lake) => {
      expect(lake.rows("silver.enriched_laps", { is_mistimed_lap: true })).toMatchObject([
        { driver_number: 2, lap_number: 6 },
      ]);
      expect(results(lake, "fastest_legal_lap_s").slice(0, 3)).toEqual([90.11, null, 90.31]);
      expect(lake.values("gold.driver_performance_metrics", "is_missing_laps").slice(0, 3)).toEqual([
        false,
        true,
        false,
      ]);
      expect(raced(lake, 3).map((lap) => lap.running_position)).toEqual(Array(12).fill(3));
    },
  );

  scenario(
    "a position feed that has stopped, or that the timed cars deny, gives no order",
    {},
    (race) => {
      race.drop("laps", (row) => row.driver_number === 6);
      race.position = range(1, 6).map((car) => ({ driver_number: car, date: instant(-60), position: car }));
      race.position.push({ driver_number: 3, date: instant(150), position: 6 });
    },
    (lake) => {
      const order = (lap) => lake.values("gold.race_laps", "running_position", { lap_number: lap });
      expect([1, 2, 4].map(order)).toEqual([[1, 2, 3, 4, 5], [1, 2, null, null, null], Array(5).fill(null)]);
    },
  );

  scenario(
    "stops are unknown when neither laps nor stints reach the finish",
    { stops: { 1: [9], 2: [9] } },
    (race) => {
      race.drop("laps", (row) => row.driver_number <= 2 && row.lap_number > 6);
      race.drop("pit");
      race.drop("stints", (row) => row.driver_number === 1 && row.stint_number === 2);
      race.of("stints", 1)[0].lap_end = 6;
    },
    (lake) => {
      expect(results(lake, "pit_stops")).toEqual([null, 1, 0, 0, 0, 0]);
      expect(results(lake, "is_tyre_data_doubtful").slice(0, 2)).toEqual([true, false]);
      expect(lake.stints(2).at(-1)).toEqual([10, 12, "HARD"]);
    },
  );

  scenario(
    "a practice cut short shows against its result, but one lap's difference does not",
    { name: "Practice 1" },
    (session) => session.drop("laps", (row) => row.lap_number > ({ 1: 10, 2: 11 }[row.driver_number] ?? 12)),
    (lake) => {
      expect(lake.row("gold.session_coverage")).toMatchObject({
        has_all_laps: false,
        laps_missing: 2,
        drivers_missing_laps: [1],
      });
      expect(lake.doubts("gold.session_coverage")).toEqual([expect.stringContaining("lacks 2 laps of Driver Number1")]);
    },
  );

  const anyLap = fc.record({
    driver_number: fc.integer({ min: 1, max: 2 }),
    lap_number: fc.integer({ min: -1, max: 15 }),
    date_start: fc.option(fc.integer({ min: -4, max: 28 }).map((half) => instant(45 * half))),
    lap_duration: fc.option(fc.constantFrom(0, 45, 90, 180)),
  });
  const anyLaps = fc.uniqueArray(anyLap, {
    minLength: 12,
    selector: (lap) => `${lap.driver_number}/${lap.lap_number}`,
  });
  for (const [index, laps] of fc.sample(anyLaps, { seed: 7, numRuns: 20 }).entries()) {
    scenario(
      `whatever its number and times, each lap is kept once (${index + 1})`,
      { cars: 2 },
      (race) => Object.assign(race, { laps }),
      (lake) => expect(lake.rows("silver.enriched_laps")).toHaveLength(laps.length),
    );
  }

  const SPOILERS = [loseLap, repeatLap, (race, car, lap) => mergeLaps(race, car, lap, { isTimed: true })];
  const fault = fc.tuple(fc.constantFrom(...SPOILERS), fc.integer({ min: 1, max: 10 }));
  const faultsByCar = fc.array(fc.option(fault), { minLength: 6, maxLength: 6 });
  for (const [index, faults] of fc.sample(faultsByCar, { seed: 7, numRuns: 8 }).entries()) {
    scenario(
      `whichever laps are lost, repeated or merged, each clean lap and each place is the true one (${index + 1})`,
      distinct,
      (race) => {
        for (const [at, [spoil, lap]] of faults.map((each) => each ?? []).entries()) spoil?.(race, at + 1, lap);
      },
      (lake) => {
        expectTrueLaps(lake);
        expect(range(1, 6).map((car) => numbers(lake, car).at(-1))).toEqual(Array(6).fill(12));
      },
    );
  }
});
