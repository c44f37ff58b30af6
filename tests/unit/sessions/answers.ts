import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";
import { instant, range } from "./session.js";

const retire = (race, car, laps) => {
  race.drop("laps", (row) => row.driver_number === car && row.lap_number > laps);
  Object.assign(race.of("session_result", car)[0], { number_of_laps: laps, dnf: true, position: null, duration: null });
};

describe("race pace", () => {
  scenario(
    "fuel, rain, a safety car and a retirement leave the true gaps",
    {
      laps: 30,
      extra: (_, lap) => -0.06 * lap + (lap >= 22 ? 12 : 0) + ([5, 6].includes(lap) ? 45 : 0),
    },
    (race) => {
      race.say(5, 5, "SAFETY CAR DEPLOYED");
      race.say(6, 100, "TRACK CLEAR");
      retire(race, 2, 15);
      retire(race, 5, 4);
      race.drop("laps", (row) => row.driver_number === 6 && (row.lap_number < 8 || row.lap_number > 21));
    },
    (lake) => {
      expect(lake.values("gold.race_pace", "pace_rank")).toEqual([1, 2, 3, 4, null, 5]);
      expect(lake.row("gold.race_pace", { driver_number: 6 }).pace_gap_s).toBeCloseTo(0.5, 2);
      expect(lake.row("gold.race_pace", { driver_number: 5 })).toMatchObject({ clean_laps: 3, pace_gap_pct: null });
    },
  );

  scenario(
    "a drying track is no inconsistency, and a wayward driver is",
    { laps: 21, extra: (car, lap) => 15 - 0.7 * lap + (car === 6 ? lap % 2 : 0) },
    asItIs,
    (lake) => {
      expect(lake.row("gold.driver_performance_metrics", { driver_number: 1 }).clean_consistency_s).toBeGreaterThan(4);
      const spreads = lake.values("gold.race_pace", "consistency_s");
      expect(Math.max(...spreads.slice(0, 5))).toBeLessThan(0.05);
      expect(spreads[5]).toBeCloseTo(0.5, 1);
    },
  );

  const stops = { 1: [20], 2: [16], 3: [24], 4: [13, 26], 5: [18], 6: [10, 20, 30] };
  const age = (car, lap) => lap - (stops[car].findLast((stop) => stop < lap) ?? 0);
  scenario(
    "fresher tyres do not make a car fast",
    { laps: 40, stops, extra: (car, lap) => 0.08 * age(car, lap) },
    asItIs,
    (lake) => {
      expect(lake.values("gold.race_pace", "pace_rank")).toEqual(range(1, 6));
      const means = lake.values("gold.driver_performance_metrics", "avg_clean_lap_s");
      expect(means[3]).toBeLessThan(means[2]);
    },
  );

  scenario(
    "a car on slicks is not compared with cars on wet tyres",
    { extra: (car, lap) => (car === 6 && lap > 7 ? -3 : 0), stops: { 6: [7] } },
    (race) => {
      for (const stint of race.stints) if (stint.stint_number === 1) stint.compound = "INTERMEDIATE";
    },
    (lake) =>
      expect(lake.row("gold.race_pace", { driver_number: 6 })).toMatchObject({
        pace_rank: 6,
        compared_laps: 5,
        clean_laps: 9,
      }),
  );

  scenario(
    "the result is no input to pace, and the timestamps are none to the result",
    {},
    (race) => {
      for (const row of race.session_result) row.position = 7 - row.position;
    },
    (lake) => {
      expect(lake.values("gold.race_pace", "pace_rank")).toEqual(range(1, 6));
      expect(lake.values("gold.session_results", "position")).toEqual([6, 5, 4, 3, 2, 1]);
    },
  );
});

describe("coverage", () => {
  scenario(
    "a lap lost for every car shows, and no feature or label reaches across it",
    { extra: (_, lap) => lap / 100 },
    (race) => {
      race.drop("laps", (row) => row.lap_number === 4);
    },
    (lake) => {
      expect(lake.row("gold.session_coverage")).toMatchObject({
        has_all_laps: false,
        laps_missing: 6,
        lap_coverage_pct: 91.7,
      });
      const features = (lap) => lake.row("gold.lap_features", { driver_number: 1, lap_number: lap });
      expect(features(3)).toMatchObject({ previous_lap_s: 90.12, next_lap_s: null, pits_next_lap: null });
      expect(features(5)).toMatchObject({ previous_lap_s: null, recent_pace_s: 90.15, next_lap_s: 90.16 });
      expect(features(6)).toMatchObject({ previous_lap_s: 90.15, second_previous_lap_s: null });
      const { session_start } = lake.row("gold.session_results", { driver_number: 1 });
      expect(session_start).not.toBeNull();
      expect(features(6).session_start).toEqual(session_start);
    },
  );

  scenario(
    "scattered, trailing and final laps that are lost are no retirement",
    {},
    (race) => {
      const lost = { 2: [3, 9], 3: range(8, 12), 4: [12] };
      race.drop("laps", (row) => lost[row.driver_number]?.includes(row.lap_number));
    },
    (lake) => {
      expect(lake.row("gold.session_coverage")).toMatchObject({
        laps_classified: 72,
        laps_held: 64,
        drivers_missing_laps: [2, 3, 4],
      });
      expect(lake.row("gold.session_results", { driver_number: 3 })).toMatchObject({
        result_status: "finished",
        laps_completed: 12,
      });
      expect(lake.values("gold.driver_performance_metrics", "is_missing_laps")).toEqual([
        false,
        true,
        true,
        true,
        false,
        false,
      ]);
    },
  );

  scenario(
    "a recording cut short is measured against the result's distance",
    {},
    (race) => {
      race.drop("laps", (row) => row.lap_number > 9);
    },
    (lake) =>
      expect(lake.row("gold.session_coverage")).toMatchObject({
        lap_coverage_pct: 75,
        missing_endpoints: ["weather"],
      }),
  );
});

describe("results and drivers", () => {
  scenario(
    "race and sprint are told apart by name, and each takes its own qualifying's grid",
    {},
    (race, add) => {
      add({ name: "Sprint", laps: 3 }).sessions[0].session_type = "Race";
      add({ name: "Qualifying", laps: 1 }).starting_grid.push(
        { driver_number: 1, position: 5 },
        { driver_number: 2, position: 6 },
        { driver_number: 4, position: 6 },
        { driver_number: 3, position: 0 },
      );
      add({ name: "Sprint Shootout", laps: 1 }).starting_grid.push({ driver_number: 1, position: 2 });
      Object.assign(race.of("session_result", 6)[0], { position: "DQ", dsq: true });
      Object.assign(race.of("session_result", 5)[0], { duration: null, gap_to_leader: "+1 LAP" });
    },
    (lake) => {
      const results = lake.rows("gold.session_results", { session_name: "Race" });
      expect(results.map((row) => row.positions_gained)).toEqual([4, null, null, null, null, null]);
      expect(results[4]).toMatchObject({ gap_to_leader_s: null, gap_to_leader_laps: 1 });
      expect(results[5]).toMatchObject({ position: null, result_status: "disqualified" });
      expect(lake.row("gold.session_results", { session_name: "Sprint" }).grid_position).toBe(2);
      expect(lake.row("gold.season_drivers")).toMatchObject({ races_held: 1, wins: 1 });
      expect(lake.warnings).toContain("a grid has one car on pole, and no two cars share a slot");
    },
  );

  scenario(
    "swapped time cells and a second winner are reported, and no false race time is given",
    {},
    (race) => {
      for (const row of race.session_result) row.duration = row.gap_to_leader + 0.5;
      race.session_result[1].position = 1;
    },
    (lake) => {
      expect(lake.warnings).toEqual(
        expect.arrayContaining([
          "each race has one winner, each qualifying one fastest, and no place is held twice",
          "a race time is the winner's plus the gap",
        ]),
      );
      expect(lake.values("gold.session_results", "duration_s")).toEqual(Array(6).fill(null));
      expect(lake.values("gold.session_results", "driver_number", { has_doubtful_place: true })).toEqual([1, 2]);
    },
  );

  scenario(
    "a gap is seconds, laps or unknown",
    {},
    (race) => {
      race.intervals = [1.5, "+1 LAP", null, "2L"].map((gap, index) => ({
        driver_number: 6,
        date: instant(index),
        gap_to_leader: gap,
      }));
    },
    (lake) => {
      expect(lake.values("silver.cleaned_intervals", "gap_to_leader_s")).toEqual([1.5, null, null, null]);
      expect(lake.values("silver.cleaned_intervals", "gap_to_leader_laps")).toEqual([null, 1, null, 2]);
    },
  );

  scenario(
    "repeated driver rows are merged, and another series' names are not believed",
    {},
    (race, add) => {
      add({ name: "Practice 1", laps: 1 });
      race.drivers.push({ ...race.drivers[0] }, { ...race.drivers[1], team_name: null, team_colour: "ff8000" });
      Object.assign(race.drivers[2], { full_name: "Junior GUEST", broadcast_name: "J GUEST", name_acronym: "GUE" });
    },
    (lake, race) => {
      expect(lake.rows("silver.enriched_laps", { session_key: race.key })).toHaveLength(72);
      expect(lake.lap(2, 1)).toMatchObject({ team_name: "Team 1", team_colour: "FF8000" });
      expect(lake.lap(3, 1)).toMatchObject({ full_name: "Driver NUMBER3", name_acronym: "D03" });
    },
  );

  scenario(
    "qualifying has official times by phase, gaps, and an ideal lap without deleted sectors",
    { name: "Qualifying", laps: 3, cars: 3 },
    (session) => {
      Object.assign(session.lap(1, 2), { duration_sector_1: 30.3, duration_sector_2: 29.8 });
      Object.assign(session.lap(1, 3), { duration_sector_3: 29, lap_duration: 89.1 });
      session.say(3, 95, "CAR 1 (D01) TIME 1:29.100 DELETED - TRACK LIMITS AT TURN 9");
      const times = [
        [90.1, 89.5, 89],
        [90.2, 89.4, null],
        [90.3, null, null],
      ];
      for (const [index, row] of session.session_result.entries()) row.duration = times[index];
    },
    (lake) => {
      expect(lake.row("gold.qualifying_results")).toMatchObject({
        best_lap_s: 90.1,
        ideal_lap_s: 89.9,
        gap_to_ideal_s: 0.2,
      });
      expect(lake.values("gold.qualifying_results", "gap_to_fastest_s")).toEqual([0, 0.1, 0, 0.1, 0, 0.2]);
      expect(lake.values("gold.qualifying_results", "qualifying_phase", { is_last_phase: true })).toEqual([3, 2, 1]);
      expect(lake.row("gold.teammate_battles")).toMatchObject({
        qualifying_ahead: 1,
        teammate_qualifying_gap_pct: 0.112,
      });
    },
  );

  scenario(
    "a time that the result repeats from another phase gives way to the lap driven, also between team-mates",
    { name: "Qualifying", laps: 6, cars: 2 },
    (session) => {
      session.say(3, 10, "CHEQUERED FLAG", { flag: "CHEQUERED" });
      session.say(4, 0, "GREEN LIGHT - PIT EXIT OPEN", { flag: "GREEN", lap_number: null });
      Object.assign(session.lap(1, 2), { duration_sector_3: 29.4, lap_duration: 89.5 });
      Object.assign(session.lap(1, 5), { duration_sector_3: 29, lap_duration: 89.1 });
      Object.assign(session.lap(2, 5), { duration_sector_3: 29.8, lap_duration: 90 });
      session.session_result[0].duration = [89.5, 89.5, null];
      session.session_result[1].duration = [90.2, 90, null];
    },
    (lake) => {
      expect(lake.values("gold.qualifying_results", "best_lap_s", { has_doubtful_time: true })).toEqual([89.1]);
      expect(lake.row("gold.teammate_battles").teammate_qualifying_gap_pct).toBe(-1);
    },
  );
});

describe("the model table", () => {
  const options = { stops: { 1: [7], 2: [4] }, extra: (car, lap) => ((car * lap) % 5) / 10 };
  const LATER = /^(next_lap_s|pits_next_lap|is_next_lap_clean|session_key|session_start)$/;
  scenario(
    "features are the same when the rest of the race is unknown",
    options,
    (_, add) => {
      const stopped = add({ ...options, stops: { 2: [4] }, laps: 6 });
      stopped.drop("session_result");
      stopped.drop("race_control", (row) => row.flag === "CHEQUERED");
    },
    (lake, race) => {
      const features = (key) =>
        lake
          .rows("gold.lap_features", { session_key: key })
          .filter((row) => row.lap_number <= 6)
          .map((row) => Object.entries(row).filter(([name]) => !LATER.test(name)));
      expect(features(race.key)).toHaveLength(36);
      expect(features(race.key)).toEqual(features(race.key + 1));
      expect(lake.rows("gold.lap_features", { pits_next_lap: true, driver_number: 1 })).toMatchObject([
        { lap_number: 6 },
      ]);
    },
  );
});

describe("telemetry", () => {
  scenario(
    "samples fall into their lap, and the map follows the fastest lap that has them",
    { cars: 2, laps: 3, extra: (_, lap) => -0.2 - (lap === 3 ? 1 : 0) },
    (race) => {
      for (const tick of range(0, 759)) {
        const isFast = tick % 360 < 270;
        const ids = { driver_number: 2, date: instant(tick / 4) };
        race.car_data.push({
          ...ids,
          speed: isFast ? 280 : 120,
          throttle: isFast ? 100 : 0,
          brake: isFast ? 0 : 100,
          drs: tick % 360 < 36 ? 12 : 1,
        });
        race.location.push({ ...ids, x: tick, y: 1 });
      }
    },
    (lake) => {
      expect(lake.row("gold.lap_telemetry", { lap_number: 2 })).toMatchObject({
        telemetry_samples: 360,
        top_speed_kph: 280,
        min_speed_kph: 120,
        avg_speed_kph: 240,
        full_throttle_pct: 75,
        braking_pct: 25,
        drs_open_pct: 10,
        distance_m: 6000,
      });
      expect(lake.row("gold.lap_telemetry", { lap_number: 3 })).toMatchObject({
        telemetry_samples: 40,
        distance_m: null,
      });
      expect(lake.row("gold.track_map", { point_number: 271 })).toMatchObject({
        lap_number: 1,
        x: 270,
        elapsed_s: 67.5,
        speed_kph: 120,
      });
    },
  );
});
