import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";
import { RED, slow } from "./session.js";

describe("track status", () => {
  scenario(
    "a safety car lasts from its one message until the track is clear, and a restart lap follows",
    slow([4, 5, 6]),
    (race) => {
      race.say(4, 10, "SAFETY CAR DEPLOYED");
      race.say(5, 10, "SAFETY CAR DEPLOYED");
      race.say(6, 40, "SAFETY CAR IN THIS LAP");
      race.say(6, 110, "TRACK CLEAR");
    },
    (lake) => {
      expect(lake.periods()).toEqual([["safety_car", 4, 6]]);
      expect(lake.lapsWith("is_safety_car", 6)).toEqual([4, 5, 6]);
      expect(lake.lap(1, 7).flag_reasons).toEqual(["restart"]);
      expect(lake.lapsWith("is_clean_lap")).toEqual([2, 3, 8, 9, 10, 11, 12]);
      expect(lake.row("gold.neutralisations")).toMatchObject({ first_lap: 4, last_lap: 6, period_duration_s: 360 });
    },
  );

  scenario(
    "both wordings of the virtual safety car are read, and neither is a safety car",
    {},
    (race) => {
      race.say(3, 10, "VIRTUAL SAFETY CAR DEPLOYED");
      race.say(3, 50, "VIRTUAL SAFETY CAR ENDING");
      race.say(3, 62, "TRACK CLEAR");
      race.say(7, 10, "VSC DEPLOYED");
      race.say(7, 85, "VSC ENDING");
    },
    (lake) => {
      expect(lake.lapsWith("is_virtual_safety_car")).toEqual([3, 7, 8]);
      expect(lake.lapsWith("is_safety_car")).toEqual([]);
      expect(lake.lapsWith("is_restart_lap")).toEqual([]);
    },
  );

  scenario(
    "the chequered flag and stewards' notes start nothing",
    {},
    (race) => {
      race.say(3, 0, "FIA STEWARDS: INCIDENT NOTED - SAFETY CAR INFRINGEMENT");
      race.say(4, 0, "RED FLAG INFRINGEMENT BY CAR 2 NOTED");
    },
    (lake) => expect(lake.periods()).toEqual([]),
  );

  scenario(
    "a period with no ending of its own gives way to the next",
    slow([3, 4, 5]),
    (race) => {
      race.say(3, 10, "VSC DEPLOYED");
      race.say(4, 10, "SAFETY CAR DEPLOYED");
      race.say(5, 30, "SAFETY CAR IN THIS LAP");
    },
    (lake) =>
      expect(lake.periods()).toEqual([
        ["virtual_safety_car", 3, 4],
        ["safety_car", 4, 5],
      ]),
  );

  scenario(
    "a safety car that nothing ends stops when the field is back at speed",
    slow([4, 5]),
    (race) => {
      race.say(4, 10, "SAFETY CAR DEPLOYED");
    },
    (lake) => expect(lake.lapsWith("is_safety_car")).toEqual([4, 5]),
  );

  scenario(
    "a race can finish behind the safety car",
    slow([11, 12]),
    (race) => {
      race.say(11, 10, "SAFETY CAR DEPLOYED");
    },
    (lake) => {
      expect(lake.lapsWith("is_safety_car", 6)).toEqual([11, 12]);
      expect(lake.row("silver.track_status").ended_at).toBeNull();
    },
  );

  const suspended = { extra: (_, lap) => ({ 4: 1200, 5: 50 })[lap] ?? 0, stops: { 1: [4], 2: [4] } };
  const waitInTheLane = (race) =>
    race.pit.map((row) => Object.assign(row, { lane_duration: 1150, stop_duration: null }));

  scenario(
    "TRACK CLEAR does not end a red flag, and the lap to the restart is behind the safety car",
    suspended,
    (race) => {
      waitInTheLane(race);
      race.say(4, 20, "RED FLAG", RED);
      race.say(4, 300, "TRACK CLEAR");
      race.say(4, 400, `RACE WILL RESUME AT ${race.localTime(race.clock(5, -60)).slice(0, 5)}`);
      race.say(5, 40, "STANDING START");
    },
    (lake) => {
      expect(lake.periods()).toEqual([
        ["red_flag", 4, 4],
        ["safety_car", 4, 5],
      ]);
      expect(lake.row("silver.track_status").ended_at).toMatch(/T13:28:00/);
      expect(lake.lap(3, 5).flag_reasons).toEqual(["safety_car"]);
      expect(lake.lapsWith("is_restart_lap", 3)).toEqual([6]);
      expect(lake.values("silver.pit_visits", "visit_kind")).toEqual(["red_flag", "red_flag"]);
      expect(lake.rows("gold.race_pit_stops")).toEqual([]);
    },
  );

  scenario(
    "from 2026 a red flag has no flag field and SESSION STARTED ends it",
    suspended,
    (race) => {
      race.say(4, 20, "RED FLAG - RACE SUSPENDED", { category: "Other" });
      race.say(5, 5, "SESSION STARTED", { category: "SessionStatus" });
    },
    (lake) => {
      expect(lake.lapsWith("is_red_flag")).toEqual([4, 5]);
      expect(lake.lapsWith("is_restart_lap")).toEqual([6]);
    },
  );

  scenario(
    "laps without timestamps are flagged by race control's lap count",
    slow([4, 5], 20),
    (race) => {
      race.say(4, 10, "SAFETY CAR DEPLOYED");
      race.say(5, 90, "TRACK CLEAR");
      for (const lap of race.laps) lap.date_start = null;
    },
    (lake) => expect(lake.lapsWith("is_safety_car")).toEqual([4, 5]),
  );

  scenario(
    "a start behind the safety car is found although nothing deploys it",
    slow([1, 2, 3], 20),
    (race) => {
      race.say(3, 30, "ROLLING START");
    },
    (lake) => {
      expect(lake.lapsWith("is_safety_car")).toEqual([1, 2, 3]);
      expect(lake.row("silver.track_status").is_announced).toBe(false);
    },
  );

  scenario("a whole field at safety-car pace is neutralised without a message", slow([6, 7]), asItIs, (lake) => {
    expect(lake.periods()).toEqual([["slow_field", 6, 7]]);
    expect(lake.lapsWith("is_neutralised")).toEqual([6, 7]);
  });

  scenario(
    "a yellow flag marks the lap, lapses if never cleared, and leaves the lap clean",
    {},
    (race) => {
      race.say(3, 10, "YELLOW IN TRACK SECTOR 5", { flag: "YELLOW", sector: 5 });
      race.say(3, 20, "CLEAR IN TRACK SECTOR 6", { flag: "CLEAR", sector: 6 });
      race.say(4, 20, "CLEAR IN TRACK SECTOR 5", { flag: "CLEAR", sector: 5 });
      race.say(8, 10, "DOUBLE YELLOW IN TRACK SECTOR 2", { flag: "DOUBLE YELLOW", sector: 2 });
    },
    (lake) => {
      expect(lake.lapsWith("is_yellow_flag")).toEqual([3, 4, 8]);
      expect(lake.lap(1, 3).is_clean_lap).toBe(true);
    },
  );
});
