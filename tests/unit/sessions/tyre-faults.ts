import { describe, expect } from "vitest";
import { moveStint } from "./faults.js";
import { scenario } from "./scenario.js";
import { range } from "./session.js";

const everyCar = (laps) => Object.fromEntries(range(1, 6).map((car) => [car, laps]));
const ages = (lake, car) => lake.values("gold.stints", "tyre_age_at_start_laps", { driver_number: car });

describe("tyres that the feed gets wrong", () => {
  scenario(
    "a compound named early belongs to the next stop, and every table that shows it says so",
    { stops: { 1: [6], 2: [4, 8], 3: [6] } },
    (race) => {
      moveStint(race, 1, 2, 2);
      moveStint(race, 2, 2, 2);
      moveStint(race, 2, 3, 5);
    },
    (lake) => {
      expect(lake.stints(1)).toEqual([
        [1, 6, "MEDIUM"],
        [7, 12, "HARD"],
      ]);
      expect(lake.stints(2)).toEqual([
        [1, 4, "MEDIUM"],
        [5, 8, "HARD"],
        [9, 12, "SOFT"],
      ]);
      expect(ages(lake, 1)).toEqual([0, null]);
      for (const table of ["session_results", "race_laps", "race_pit_stops", "stints", "lap_features"]) {
        const marks = (car) => new Set(lake.values(`gold.${table}`, "is_tyre_data_doubtful", { driver_number: car }));
        expect([marks(1), marks(3)], table).toEqual([new Set([true]), new Set([false])]);
      }
      expect(lake.doubts("gold.stints")).toHaveLength(2);
    },
  );

  scenario(
    "it finds its stop among invented stints too, and a stop that no stint follows is on unknown tyres",
    { stops: { 1: [4, 9], 2: [6] } },
    (race) => {
      moveStint(race, 1, 3, 7);
      race.stints.push({ driver_number: 1, stint_number: 4, lap_start: 12, lap_end: 12, compound: "MEDIUM" });
      race.drop("stints", (row) => row.driver_number === 2 && row.stint_number === 2);
      race.of("stints", 2)[0].lap_end = 12;
    },
    (lake) => {
      expect(lake.stints(1).at(-1)).toEqual([10, 12, "SOFT"]);
      expect(lake.stints(2)).toEqual([
        [1, 6, "MEDIUM"],
        [7, 12, null],
      ]);
    },
  );

  scenario(
    "tyres that came off after one lap keep their compound",
    { stops: { 1: [1], 2: [6], 3: [6] } },
    (race) => {
      for (const stint of race.stints)
        if (stint.stint_number === 2) moveStint(race, stint.driver_number, 2, stint.lap_start - 1);
    },
    (lake) =>
      expect(lake.stints(1)).toEqual([
        [1, 1, "MEDIUM"],
        [2, 12, "HARD"],
      ]),
  );

  scenario(
    "an age is unknown if the set cannot have it, though a set may be used again",
    { stops: { 2: [6, 8] } },
    (race) => {
      race.of("stints", 1)[0].tyre_age_at_start = 16;
      Object.assign(race.of("stints", 2)[2], { compound: "MEDIUM", tyre_age_at_start: 21 });
      race.of("stints", 3)[0].tyre_age_at_start = -1;
      race.of("stints", 4)[0].tyre_age_at_start = 15;
    },
    (lake) => {
      expect([1, 2, 3, 4].map((car) => ages(lake, car))).toEqual([[null], [0, 0, 21], [null], [15]]);
      expect(lake.lap(1, 5)).toMatchObject({ tyre_age_laps: null, compound: "MEDIUM", is_tyre_data_doubtful: true });
    },
  );

  scenario(
    "one dry compound for a whole Grand Prix is doubted, but not for a retirement or on wet tyres",
    { laps: 30, cars: 4, stops: { 1: [15], 2: [15] } },
    (race) => {
      race.of("stints", 2)[1].compound = "MEDIUM";
      race.of("stints", 3)[0].compound = "INTERMEDIATE";
      race.of("session_result", 4)[0].dnf = true;
    },
    (lake) => {
      expect(lake.values("gold.session_results", "is_tyre_data_doubtful")).toEqual([false, true, false, false]);
      expect(lake.doubts("gold.stints")).toEqual([
        expect.stringContaining("Driver Number2 finish on one dry compound"),
      ]);
    },
  );

  scenario(
    "there is no degradation once the track has been wet, even on slicks",
    { laps: 24, stops: { 1: [8, 16], 2: [8, 16] } },
    (race) => {
      race.of("stints", 2)[1].compound = "INTERMEDIATE";
    },
    (lake) => {
      expect(lake.values("gold.stints", "degradation_s", { driver_number: 1 })).toEqual([0.054, null, null]);
      expect(lake.values("gold.stints", "lap_time_trend_s", { driver_number: 1 })).toEqual([0, 0, 0]);
    },
  );
});

describe("the safety car leads the field through the pit lane", () => {
  const options = { stops: { ...everyCar([4]), 6: [4, 10] } };
  /** Only car 2 changes tyres. The feed starts a stint for every car. */
  function passThrough(race, laneTime) {
    race.say(3, 10, "SAFETY CAR DEPLOYED");
    race.say(6, 80, "TRACK CLEAR");
    for (const row of race.pit.filter(({ lap_number }) => lap_number === 4)) {
      Object.assign(row, { stop_duration: null, lane_duration: row.driver_number === 2 ? 22 : laneTime });
      if (row.driver_number !== 2) race.of("stints", row.driver_number)[1].compound = "MEDIUM";
    }
  }

  scenario(
    "a passage as slow as a stop is none unless the tyres changed",
    options,
    (race) => {
      passThrough(race, 23);
      race.say(4, 10, "SAFETY CAR THROUGH THE PIT LANE");
      race.of("pit", 3)[0].stop_duration = 2.4;
      race.of("pit", 4)[0].lane_duration = 40;
    },
    (lake) => {
      expect(lake.values("gold.session_results", "pit_stops")).toEqual([0, 1, 1, 1, 0, 1]);
      expect(lake.stints(1)).toEqual([[1, 12, "MEDIUM"]]);
    },
  );

  scenario(
    "it is known by race control's word with no pit rows at all",
    options,
    (race) => {
      passThrough(race, 23);
      race.say(4, 10, "ALL CARS TO FOLLOW THE SAFETY CAR THROUGH THE PIT LANE");
      race.drop("pit");
    },
    (lake) => expect(lake.values("gold.session_results", "pit_stops")).toEqual([0, 1, 0, 0, 0, 1]),
  );

  scenario(
    "once the safety car is back on the straight, new tyres of the same compound are a stop",
    options,
    (race) => {
      passThrough(race, 23);
      race.say(3, 20, "SAFETY CAR THROUGH THE PIT LANE");
      race.say(4, 10, "SAFETY CAR WILL USE START/FINISH STRAIGHT");
    },
    (lake) => expect(lake.values("gold.session_results", "pit_stops")).toEqual([1, 1, 1, 1, 1, 2]),
  );
});
