import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";
import { instant, RED, range, slow } from "./session.js";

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
    "a time that OpenF1 added up itself is given to the millisecond",
    {},
    (race) => {
      race.lap(1, 5).lap_duration = 90.10000000000001;
    },
    (lake) => expect(lake.lap(1, 5).lap_duration_s).toBe(90.1),
  );

  scenario(
    "an unreadable speed costs the speed, not the lap",
    {},
    (race) => {
      race.lap(2, 5).unparsed = '{"st_speed":"fast"}';
    },
    (lake) => {
      expect(lake.lap(2, 5)).toMatchObject({ st_speed_kph: null, lap_duration_s: 90.2, is_clean_lap: true });
      expect(lake.rejected).toEqual([]);
      expect(lake.doubts("silver.cleaned_laps")).toEqual([expect.stringMatching(/st_speed is not a .*"fast"/)]);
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
        { driver_number: 6, date: instant(1000), position: 6 },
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
      ).toEqual([null, null, 3, 3]);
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
