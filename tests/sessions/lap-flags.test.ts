import { describe, expect } from "vitest";
import { asItIs, instant, range, scenarios } from "./scenario.js";

const scenario = scenarios();
const slow = (laps, seconds = 40) => ({ extra: (_, lap) => (laps.includes(lap) ? seconds : 0) });
const RED = { flag: "RED", scope: "Track" };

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

describe("deleted times", () => {
  scenario(
    "a deletion is matched by lap time or clock time, whatever lap it names",
    { extra: (_, lap) => lap / 100 },
    (race) => {
      race.say(5, 10, "CAR 2 (D02) TIME 1:30.240 DELETED - TRACK LIMITS AT TURN 4 LAP 5 15:00:00");
      race.say(
        8,
        10,
        `CAR 2 (D02) LAP DELETED - TRACK LIMITS AT TURN 1 LAP 8 ${race.localTime(race.clock(7, 30))} (PIT)`,
      );
      race.say(4, 10, "CAR 3 TIME 1:30.310 DELETED - DOUBLE YELLOW AT TURN 2");
      race.say(4, 20, "CAR 4 (D04) LAP DELETED - TRACK LIMITS AT TURN 9 (NEXT LAP PIT)");
    },
    (lake) => {
      expect(lake.lapsWith("is_deleted", 2)).toEqual([4, 7]);
      expect(lake.lap(2, 4)).toMatchObject({
        deleted_reason: "TRACK LIMITS AT TURN 4",
        is_valid_lap: true,
        is_legal_lap: false,
      });
      expect(lake.row("gold.driver_performance_metrics", { driver_number: 3 })).toMatchObject({
        fastest_lap_s: 90.31,
        fastest_legal_lap_s: 90.32,
      });
      expect(lake.values("silver.deleted_laps", "lap_number", { driver_number: 4 })).toEqual([null]);
    },
  );

  scenario(
    "a reinstatement by time or by lap gives the time back",
    { extra: (_, lap) => lap / 100 },
    (race) => {
      race.say(5, 10, "CAR 1 (D01) TIME 1:30.140 DELETED - TRACK LIMITS AT TURN 4 LAP 4 15:08:00");
      race.say(7, 10, "CAR 1 (D01) TIME 1:30.160 DELETED - TRACK LIMITS AT TURN 4 LAP 6 15:11:00");
      race.say(9, 10, "CAR 1 (D01) TIME 1:30.180 DELETED - TRACK LIMITS AT TURN 4 LAP 8 15:14:00");
      race.say(10, 10, "CAR 1 (D01) TIME 1:30.140 WILL BE REINSTATED");
      race.say(10, 20, "CAR 1 (D01) LAP 6 WILL BE REINSTATED");
    },
    (lake) => {
      expect(lake.lapsWith("is_reinstated")).toEqual([4, 6]);
      expect(lake.lapsWith("is_deleted")).toEqual([8]);
    },
  );
});

describe("faulty laps", () => {
  scenario(
    "an untimed first lap is kept and flagged, and the race time is the official one",
    {},
    (race) => {
      Object.assign(race.lap(1, 1), { lap_duration: null, duration_sector_1: null, date_start: null });
    },
    (lake) => {
      expect(lake.lap(1, 1)).toMatchObject({
        flag_reasons: ["untimed", "first_lap"],
        is_valid_lap: false,
        running_position: 1,
      });
      expect(lake.row("gold.session_results", { driver_number: 1 }).duration_s).toBe(1081.2);
    },
  );

  scenario(
    "sectors that disagree with the lap time are flagged, and neither is changed",
    {},
    (race) => {
      race.lap(2, 5).duration_sector_2 += 0.7;
      race.lap(2, 6).segments_sector_1 = [2049, null, 2048];
    },
    (lake) => {
      expect(lake.lap(2, 5)).toMatchObject({
        lap_duration_s: 90.2,
        sector_sum_s: 90.9,
        flag_reasons: ["sector_mismatch"],
      });
      expect(lake.row("silver.cleaned_laps", { driver_number: 2, lap_number: 6 }).segments_sector_1).toEqual([
        2049,
        null,
        2048,
      ]);
    },
  );

  scenario(
    "a lap after the flag is a phantom, with or without a result, but a retirement's is not",
    {},
    (race) => {
      for (const car of [1, 2])
        race.laps.push({ driver_number: car, lap_number: 13, date_start: instant(race.clock(12, 90.2, car)) });
      race.drop("session_result", (row) => row.driver_number === 2);
      race.drop("laps", (row) => row.driver_number === 3 && row.lap_number > 6);
      race.lap(3, 6).lap_duration = null;
      Object.assign(race.of("session_result", 3)[0], { number_of_laps: 5, dnf: true, position: null });
    },
    (lake) => {
      expect([1, 2, 3].map((car) => lake.lapsWith("is_phantom_lap", car))).toEqual([[13], [13], []]);
      expect(lake.row("gold.session_coverage")).toMatchObject({ has_all_laps: true, laps_held: 66 });
    },
  );

  scenario(
    "a lap too short to have been driven is no best time",
    { extra: (car, lap) => (lap === 5 ? ({ 2: -20, 3: -31 }[car] ?? 0) : 0) },
    asItIs,
    (lake) => {
      expect(lake.lap(2, 5)).toMatchObject({ is_valid_lap: true, is_legal_lap: false, flag_reasons: ["impossible"] });
      expect(lake.lap(3, 5).is_valid_lap).toBe(false);
    },
  );

  scenario(
    "a spin is an outlier; a shower and a slow car are not",
    {
      extra: (car, lap) => (lap >= 9 ? 15 : 0) + (car === 6 ? 6 : 0) + (car === 2 && lap === 4 ? 8 : 0),
    },
    asItIs,
    (lake) => {
      expect(lake.rows("silver.enriched_laps", { is_slow_outlier: true })).toMatchObject([
        { driver_number: 2, lap_number: 4 },
      ]);
    },
  );

  scenario(
    "laps hours after the scheduled end are kept, with the weather of their own time",
    {},
    (race) => {
      Object.assign(race.sessions[0], { date_start: instant(-18000), date_end: instant(-10800) });
      race.weather.push(
        { date: instant(-60), air_temperature: 20, rainfall: 0 },
        { date: instant(400), air_temperature: 18, rainfall: 1 },
      );
    },
    (lake) => {
      expect(lake.lapsWith("is_clean_lap")).toEqual(range(2, 12));
      expect(lake.lapsWith("is_raining")).toEqual(range(6, 12));
    },
  );

  scenario(
    "one stray timestamp moves neither the order nor the gaps",
    {},
    (race) => {
      race.lap(2, 6).date_start = instant(race.clock(6, 60, 2));
    },
    (lake) => expect(lake.lap(2, 5)).toMatchObject({ running_position: 2, gap_to_leader_s: 0.5, interval_s: 0.5 }),
  );

  scenario(
    "with cars missing the order comes from the feed, and from the grid for a car that never moved",
    {},
    (race, add) => {
      race.drop("laps", (row) => row.driver_number === 1);
      race.position.push(
        { driver_number: 3, date: instant(-3000), position: 4 },
        { driver_number: 3, date: instant(200), position: 3 },
      );
      const qualifying = add({ name: "Qualifying", cars: 2, laps: 1 });
      qualifying.drop("laps");
      qualifying.starting_grid.push({ driver_number: 2, position: 2 });
    },
    (lake) => {
      expect(lake.lap(2, 5)).toMatchObject({ running_position: 2, gap_to_leader_s: null });
      expect(
        lake
          .laps(3)
          .slice(0, 4)
          .map((lap) => lap.running_position),
      ).toEqual([4, 4, 3, 3]);
    },
  );
});

describe("qualifying", () => {
  scenario(
    "a phase ends with the flag or a notice, and a restart is no new phase",
    { name: "Qualifying", laps: 16 },
    (session) => {
      const green = { flag: "GREEN", lap_number: null };
      session.say(2, 10, "RED FLAG", RED);
      session.say(3, 0, "GREEN LIGHT - PIT EXIT OPEN", green);
      session.say(5, 10, "CHEQUERED FLAG", { flag: "CHEQUERED" });
      session.say(6, 0, "GREEN LIGHT - PIT EXIT OPEN", green);
      session.say(11, 10, "RED FLAG", RED);
      session.say(11, 40, "Q2 WILL NOT BE RESUMED");
      session.say(12, 0, "GREEN LIGHT - PIT EXIT OPEN", green);
    },
    (lake) => {
      expect(
        lake
          .laps(1)
          .map((lap) => lap.qualifying_phase)
          .join(""),
      ).toBe("1111122222233333");
      expect(lake.lapsWith("is_red_flag")).toEqual([2, 11]);
    },
  );

  scenario("a cool-down lap is an outlier", { name: "Qualifying", laps: 4, ...slow([2, 4], 25) }, asItIs, (lake) => {
    expect(lake.lapsWith("is_clean_lap")).toEqual([1, 3]);
  });
});
