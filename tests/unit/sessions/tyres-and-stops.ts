import fc from "fast-check";
import { describe, expect } from "vitest";
import { asItIs, scenario } from "./scenario.js";
import { instant, range } from "./session.js";

const oneStop = { stops: { 1: [5], 2: [6], 3: [7] } };
const TWO_STINTS = [
  [1, 5, "MEDIUM"],
  [6, 12, "HARD"],
];

describe("pit visits", () => {
  scenario(
    "any one of pit row, pit-out mark and stint is enough to flag both laps",
    oneStop,
    (race) => {
      race.lap(1, 6).is_pit_out_lap = false;
      race.lap(3, 8).is_pit_out_lap = false;
      race.drop("pit", (row) => row.driver_number > 1);
    },
    (lake) => {
      expect(lake.values("silver.pit_visits", "evidence")).toEqual([["pit row"], ["pit-out mark"], ["stint"]]);
      expect([1, 2, 3].map((car) => lake.lapsWith("is_pit_in_lap", car))).toEqual([[5], [6], [7]]);
      expect([1, 2, 3].map((car) => lake.lapsWith("is_pit_out_lap", car))).toEqual([[6], [7], [8]]);
      expect([lake.lap(1, 6).is_valid_lap, lake.lap(2, 7).is_valid_lap]).toEqual([true, false]);
    },
  );

  scenario(
    "a race with neither pit rows nor laps still has its stops",
    oneStop,
    (race) => {
      race.drop("pit");
      race.drop("laps");
    },
    (lake) => {
      expect(lake.row("gold.session_coverage").missing_endpoints).toEqual(["laps", "pit", "weather"]);
      expect(lake.values("gold.session_results", "pit_stops")).toEqual([1, 1, 1, 0, 0, 0]);
      expect(lake.row("gold.race_pit_stops")).toMatchObject({
        lap_number: 5,
        lane_duration_s: null,
        compound_after: "HARD",
      });
    },
  );

  scenario(
    "a pit row is placed by its time when its lap number is wrong or null",
    oneStop,
    (race) => {
      race.pit[0].lap_number = 6;
      race.pit[1].lap_number = null;
      race.pit.push({ ...race.pit[2] }, { driver_number: 4 });
    },
    (lake) => {
      expect(lake.values("gold.race_pit_stops", "lap_number")).toEqual([5, 6, 7]);
      expect(lake.rejected).toEqual(["the passage has neither a time nor a lap"]);
    },
  );

  scenario(
    "lane time never stands in for a missing stop time",
    oneStop,
    (race) => {
      for (const row of race.pit)
        Object.assign(row, { stop_duration: null, lane_duration: null, pit_duration: 21 + row.driver_number });
    },
    (lake) => {
      expect(lake.row("gold.race_pit_stops")).toMatchObject({
        lane_duration_s: 22,
        stop_duration_s: null,
        lane_rank: 1,
        lane_vs_median_s: -1,
      });
      expect(lake.rows("gold.season_teams").slice(0, 2)).toMatchObject([
        { pit_rank: 1, lane_loss_s: -0.5, median_stop_s: null },
        { pit_rank: 2, lane_loss_s: 1 },
      ]);
    },
  );

  scenario(
    "a time that no stop can take is unknown",
    oneStop,
    (race) => {
      race.pit[0].stop_duration = 30;
      race.pit[1].lane_duration = -22;
    },
    (lake) => {
      expect(lake.values("gold.race_pit_stops", "stop_duration_s")).toEqual([null, 2.5, 2.5]);
      expect(lake.values("gold.race_pit_stops", "lane_duration_s")).toEqual([22, null, 22]);
      expect(lake.doubts("silver.pit_visits")).toHaveLength(2);
    },
  );

  scenario(
    "a drive-through is no stop and changes no tyres",
    { stops: { ...oneStop.stops, 1: [5, 9] } },
    (race) => {
      Object.assign(race.of("pit", 1)[1], { lane_duration: 17, stop_duration: null });
    },
    (lake) => {
      expect(lake.values("silver.pit_visits", "visit_kind", { driver_number: 1 })).toEqual(["stop", "drive_through"]);
      expect(lake.stints(1)).toEqual(TWO_STINTS);
      expect(lake.lapsWith("is_pit_in_lap")).toEqual([5, 9]);
    },
  );
});

describe("stints", () => {
  scenario(
    "stints that share a lap or overrun the race give each lap one stint",
    oneStop,
    (race) => {
      for (const stint of race.stints) {
        if (stint.stint_number === 2)
          Object.assign(stint, { lap_start: stint.lap_start - 1, lap_end: 13, tyre_age_at_start: 3 });
      }
    },
    (lake) => {
      expect(lake.stints(1)).toEqual(TWO_STINTS);
      expect(lake.laps(1).map((lap) => lap.tyre_age_laps)).toEqual([...range(0, 4), ...range(3, 9)]);
    },
  );

  scenario(
    "a backward range is quarantined and its compound stays unknown",
    oneStop,
    (race) => {
      Object.assign(race.of("stints", 1)[0], { lap_start: 4, lap_end: 3 });
      race.of("stints", 2)[1].compound = null;
      race.of("stints", 3)[1].compound = "TEST_UNKNOWN";
    },
    (lake) => {
      expect(lake.rejected).toEqual(["the stint ends before it starts"]);
      expect(lake.stints(1)).toEqual([
        [1, 5, null],
        [6, 12, "HARD"],
      ]);
      expect(lake.values("gold.session_results", "tyre_strategy").slice(0, 3)).toEqual([
        "? > HARD",
        "MEDIUM > ?",
        "MEDIUM > ?",
      ]);
    },
  );

  scenario(
    "missing stints lose no lap, borrow no compound and show in the coverage",
    oneStop,
    (race) => {
      race.drop("stints", (row) => row.driver_number === 4 || (row.driver_number === 1 && row.stint_number === 2));
      Object.assign(race.of("stints", 5)[0], { lap_start: null, lap_end: null });
    },
    (lake) => {
      expect(lake.stints(1)).toEqual([
        [1, 5, "MEDIUM"],
        [6, 12, null],
      ]);
      expect(lake.stints(5)).toEqual([[1, 12, "MEDIUM"]]);
      expect(lake.row("gold.session_coverage")).toMatchObject({ laps_held: 72, compound_coverage_pct: 73.6 });
    },
  );

  scenario(
    "a compound that changes with no pit visit is overruled and marked as doubtful",
    oneStop,
    (race) => {
      const [first, second] = race.of("stints", 1);
      race.stints.push({ ...first, stint_number: 2, lap_start: 3, compound: "HARD" });
      first.lap_end = 2;
      second.stint_number = 3;
    },
    (lake) => {
      expect(lake.stints(1)).toEqual(TWO_STINTS);
      expect(lake.lapsWith("is_tyre_data_doubtful")).toEqual(range(1, 5));
      expect(lake.lapsWith("is_pit_in_lap")).toEqual([5]);
    },
  );

  scenario(
    "a stint reported late moves back to the stop",
    oneStop,
    (race) => {
      race.of("stints", 1)[0].lap_end = 9;
      race.of("stints", 1)[1].lap_start = 10;
    },
    (lake) => expect(lake.stints(1)).toEqual(TWO_STINTS),
  );

  scenario(
    "degradation is the trend plus fuel, whatever age the set is said to have",
    {
      name: "Practice 2",
      extra: (_, lap) => lap * 0.05,
      stops: { 1: [9] },
    },
    (session) => {
      session.of("stints", 3)[0].tyre_age_at_start = null;
    },
    (lake) => {
      expect(lake.values("gold.stints", "lap_time_trend_s")).toEqual([0.05, null, 0.05, 0.05, 0.05, 0.05, 0.05]);
      expect(lake.row("gold.stints", { driver_number: 3 }).degradation_s).toBe(0.104);
    },
  );

  scenario("a faultless race raises no doubt", oneStop, asItIs, (lake) => {
    expect(lake.rows("silver.enriched_laps", { is_tyre_data_doubtful: true })).toEqual([]);
  });
});

describe("whatever the stints, pit rows and messages, each lap is kept once and lies in one stint", () => {
  const maybe = (arbitrary) => fc.option(arbitrary, { freq: 6 });
  const lap = maybe(fc.integer({ min: -1, max: 10 }));
  const date = maybe(fc.integer({ min: -200, max: 900 }).map(instant));
  const car = fc.integer({ min: 1, max: 3 });
  const rows = (fields) => fc.array(fc.record(fields), { maxLength: 10, size: "max" });
  const messages = [
    "SAFETY CAR DEPLOYED",
    "VSC DEPLOYED",
    "VSC ENDING",
    "RED FLAG",
    "TRACK CLEAR",
    "ROLLING START",
    "SESSION STARTED",
    "RACE WILL RESUME AT 99:99",
    "CAR 99999999999 TIME 9:99.999 DELETED 88:88:88",
  ];
  const damage = fc.record({
    stints: rows({ driver_number: car, stint_number: fc.integer({ min: 0, max: 4 }), lap_start: lap, lap_end: lap }),
    pit: rows({ driver_number: car, lap_number: lap, date, lane_duration: maybe(fc.integer({ min: 0, max: 400 })) }),
    race_control: rows({ date, lap_number: lap, message: fc.constantFrom(...messages) }),
  });
  for (const [index, rows] of fc.sample(damage, { seed: 7, numRuns: 60 }).entries()) {
    scenario(
      `case ${index + 1}`,
      { cars: 2, laps: 8, stops: { 1: [4] } },
      (race) => Object.assign(race, rows),
      (lake) => {
        for (const car of [1, 2]) {
          expect(lake.laps(car).map((each) => each.lap_number)).toEqual(range(1, 8));
          expect(lake.stints(car).flatMap(([first, last]) => range(first, last))).toEqual(range(1, 8));
        }
      },
    );
  }
});
