import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";

const samePace = (lost) => (car, lap) => lost(car, lap) - car / 10;
const losses = (lake) => lake.rows("gold.pit_losses").map((row) => [row.track_status, row.loss_s, row.stops]);
const battles = (lake, ...names) => lake.rows("gold.pit_battles").map((row) => names.map((name) => row[name]));

/** The scenario's cars lose all their time in sector 1. This moves a stop's first 4 s to where the pit entry is. */
function enterInLastSector(race) {
  for (const { driver_number, lap_number } of race.pit) {
    const lap = race.lap(driver_number, lap_number);
    Object.assign(lap, { duration_sector_1: lap.duration_sector_1 - 4, duration_sector_3: 34 });
  }
}

describe("pit losses", () => {
  scenario(
    "a stop costs what it loses to the cars that stay out, whatever the rain does, and a penalty or a fumble is left out",
    {
      stops: { 1: [3], 2: [5], 3: [7], 4: [9], 5: [10] },
      extra: samePace((car, lap) => (lap > 5 ? 6 : 0) + (car === 4 && lap === 10 ? 4 : 0)),
    },
    (race) => {
      enterInLastSector(race);
      race.say(2, 10, "FIA STEWARDS: 5 SECOND TIME PENALTY FOR CAR 4 (D04) - TRACK LIMITS");
      race.of("pit", 4)[0].stop_duration = 7.5;
      race.of("pit", 5)[0].lane_duration = 28;
    },
    (lake) => {
      expect(lake.values("gold.race_pit_stops", "loss_s")).toEqual([22, 22, 22, 26, 22]);
      expect(losses(lake)).toEqual([["green", 22, 3]]);
    },
  );

  scenario(
    "under a safety car a stop is measured before the queue forms, and too few stops give no figure",
    {
      cars: 8,
      stops: { 1: [4], 2: [4], 3: [4], 4: [6], 5: [10] },
      extra: samePace((car, lap) => (car > 3 && lap === 5 ? 8 : 0)),
    },
    (race) => {
      enterInLastSector(race);
      race.say(4, 20, "SAFETY CAR DEPLOYED");
      race.say(8, 80, "TRACK CLEAR", { flag: "CLEAR", scope: "Track" });
    },
    (lake) => {
      expect(lake.row("gold.race_pit_stops", { driver_number: 4 }).loss_s).toBeNull();
      expect(losses(lake)).toEqual([
        ["green", null, 1],
        ["safety_car", 14, 3],
      ]);
    },
  );

  scenario(
    "a change from wet tyres measures no pit loss",
    { stops: { 1: [3], 2: [5], 3: [7] } },
    (race) => {
      for (const car of [1, 2, 3]) race.of("stints", car)[0].compound = "INTERMEDIATE";
    },
    (lake) => {
      expect(losses(lake)).toEqual([]);
      expect(lake.values("gold.pit_battles", "disturbed_by")).toEqual(Array(3).fill("wet_tyres"));
    },
  );
});

describe("pit battles", () => {
  // Cars start 2 s apart, and car 2 gains 3 s on its out-lap.
  const extra = samePace((car, lap) => (lap === 1 ? 2 * car : 0) - (car === 2 && lap === 5 ? 3 : 0));

  scenario(
    "an undercut is against a close rival who stops soon after, and not on the same lap",
    { extra, stops: { 1: [6], 2: [4], 3: [4], 4: [11], 6: [5] } },
    asItIs,
    (lake) => {
      const names = ["gap_before_s", "gap_after_s", "gained_s", "is_ahead_before", "is_ahead_after", "disturbed_by"];
      expect(battles(lake, "driver_number", "rival_number", "rival_lap_number", ...names)).toEqual([
        [2, 1, 6, 2, -1, 3, false, true, null],
        [3, 1, 6, 4, 4, 0, false, false, null],
      ]);
    },
  );

  scenario(
    "what else moved the gap is named, and a battle whose end is missing has no outcome",
    { extra, cars: 8, laps: 18, stops: { 1: [3], 2: [4], 5: [7], 6: [8], 7: [14], 8: [15] } },
    (race) => {
      race.of("pit", 2)[0].lane_duration = 30;
      race.say(8, 10, "VSC DEPLOYED");
      race.say(9, 10, "VSC ENDING");
      race.drop("laps", (row) => row.driver_number === 8 && row.lap_number > 15);
    },
    (lake) =>
      expect(battles(lake, "driver_number", "is_ahead_after", "disturbed_by")).toEqual([
        [1, false, "slow_stop"],
        [5, true, "neutralisation"],
        [7, null, null],
      ]),
  );
});
