import { beforeAll, describe, expect, test } from "vitest";
import { World } from "../seasons/world.js";
import { pick } from "./support.js";

const world = new World().lookUps();
const TABLES = ["grand_prix_results", "source_reconciliation", "driver_careers", "engine_careers", "lap_records"];
beforeAll(() => world.build("silver.session_entries", "silver.race_entries", ...TABLES.map((name) => `gold.${name}`)));

const byPlace = (rows) => rows.toSorted((a, b) => a.position_order - b.position_order);
const results = (season, round = 1) => byPlace(world.rows("gold.grand_prix_results", { season, round }));
const standings = (season) =>
  world.rows("gold.driver_championship", { season, is_latest_round: true }).toSorted((a, b) => b.points - a.points);
const doubts = (season, check_name) => world.rows("doubts", { season, check_name });
const POINTS = "the sources agree on points";
const [AS_FLAGGED, AFTER_PENALTY] = [{ order: [1, 11, 4, 81] }, { order: [1, 4, 11, 81] }];
const inBoth = (season, round = 1) => world.weekend(season, round).listed().curated();

describe("a dispute over places", () => {
  inBoth(2010).recorded("Race", AS_FLAGGED).witnessed("Race", AFTER_PENALTY);
  const stale = [25, 18, 15, 12].map((points, index) => ({
    driver_id: AS_FLAGGED.order[index],
    position: index + 1,
    points,
  }));
  world.add(
    "silver.driver_standings",
    ...stale.map((row) => ({ ...row, driver_standings_id: row.position, race_id: 201001, is_excluded: false })),
  );
  test("goes to F1DB against the history, with the points, the standings and a settled doubt", () => {
    expect(pick(results(2010), "driver_id", "position", "points", "race_time_ms")).toEqual([
      [1, 1, 25, 5_000_000],
      [4, 2, 18, null],
      [11, 3, 15, null],
      [81, 4, 12, 5_004_500],
    ]);
    expect(pick(standings(2010), "driver_id", "points")).toEqual(pick(results(2010), "driver_id", "points"));
    expect(pick(doubts(2010, POINTS), "driver_ref", "severity").sort()).toEqual([
      ["norris", "settled"],
      ["perez", "settled"],
    ]);
  });

  inBoth(2011).run("Race", AS_FLAGGED).recorded("Race", AS_FLAGGED).witnessed("Race", AFTER_PENALTY);
  test("goes against F1DB when the other two agree, in every table, and keeps each side", () => {
    for (const table of ["gold.grand_prix_results", "silver.session_entries", "silver.race_entries"]) {
      expect(pick(world.rows(table, { season: 2011, driver_ref: "perez" }), "position", "points")).toEqual([[2, 18]]);
    }
    expect(pick(results(2011), "driver_id")).toEqual(AS_FLAGGED.order);
    expect(pick(doubts(2011, POINTS), "severity")).toEqual(["marked", "marked"]);
    expect(
      world.rows("gold.source_reconciliation", { season: 2011, driver_id: 11, measure: "position" }),
    ).toMatchObject([{ f1db_value: 3, history_value: 2, openf1_value: 2, decided_value: 2, sources_agree: false }]);
  });

  inBoth(2012)
    .run("Race", { order: [1, 81, 4, 11] })
    .recorded("Race", AS_FLAGGED)
    .witnessed("Race", AFTER_PENALTY);
  test("goes to F1DB for a car that all three place differently", () => {
    expect(results(2012).find((row) => row.driver_id === 11)).toMatchObject({ position: 3, has_doubtful_place: true });
  });
});

inBoth(2021)
  .recorded("Race")
  .witnessed("Race", { results: { 81: { points: 0 } } });
test("points that do not fit the place lose to those that do, even F1DB's", () => {
  expect(pick(results(2021), "points")).toEqual([25, 18, 15, 12]);
  expect(pick(doubts(2021, POINTS), "driver_ref")).toEqual(["piastri"]);
});

describe("what a source lacks", () => {
  const noSlots = Object.fromEntries([1, 11, 4, 81].map((car) => [car, { grid: null, grid_position: null }]));
  const gridless = world.weekend(2013, 1).listed().run("Race").recorded("Race", { results: noSlots });
  gridless.add(
    "silver.cleaned_starting_grid",
    "Qualifying",
    [4, 1, 11, 81].map((car, at) => ({ driver_number: car, grid_position: at + 1 })),
  );
  test("is filled from the next, in every table", () => {
    for (const table of ["gold.grand_prix_results", "silver.session_entries", "silver.race_entries"]) {
      expect(pick(world.rows(table, { season: 2013, driver_ref: "norris" }), "grid_position")).toEqual([1]);
    }
  });

  const disqualified = { position: null, points: 0 };
  inBoth(2015)
    .run("Race", { results: { 81: { ...disqualified, is_dsq: true } } })
    .recorded("Race", { results: { 81: { ...disqualified, position_text: "D", laps_completed: 0 } } })
    .witnessed("Race", {
      results: { 81: { ...disqualified, position_text: "DSQ" }, 4: { grid_position: null, is_pit_lane_start: true } },
    })
    .add(
      "silver.cleaned_starting_grid",
      "Qualifying",
      [1, 11, 4, 81].map((car, at) => ({ driver_number: car, grid_position: at + 1 })),
    );
  test("is no vote: a disqualified car keeps its laps, and a pit-lane start has no slot", () => {
    expect(results(2015)[3]).toMatchObject({ position_text: "D", laps_completed: 50 });
    expect(results(2015)[2]).toMatchObject({ grid_position: null, is_pit_lane_start: true });
  });

  inBoth(2016)
    .recorded("Race")
    .witnessed("Race", { order: [1, 11, 4] });
  inBoth(2017)
    .recorded("Race", { order: [1, 11, 4, 5] })
    .witnessed("Race");
  test("adds a car to an empty place, but not one that stands for a listed car", () => {
    expect(pick(results(2016), "driver_id")).toEqual([1, 11, 4, 81]);
    expect(pick(results(2017), "driver_id")).toEqual([1, 11, 4, 81]);
    expect(doubts(2017, "every scorer of a source is in the decided result")).toHaveLength(1);
  });
});

describe("calendars", () => {
  // The history's copy is from before its round 2 was called off, and F1DB has since run another race.
  inBoth(2018).recorded("Race").witnessed("Race");
  world.add("silver.races", { race_id: 7, season: 2018, round: 2, race_date: "2018-03-10" });
  world.add("silver.races", { race_id: 201802, season: 2018, round: 3, race_date: "2018-03-14" });
  world.weekend(2018, 2).curated().witnessed("Race");
  world.weekend(2018, 3).curated({ race_id: null }).witnessed("Race");
  test("follow the source with the later result, whose races count and are not provisional", () => {
    expect(pick(world.rows("silver.race_calendar", { season: 2018 }), "round").sort()).toEqual([1, 2, 3]);
    expect(standings(2018)[0]).toMatchObject({ round: 3, points: 75, is_provisional: false });
  });

  world.weekend(2022, 1, { names: ["Sprint"] }).run("Sprint");
  world.weekend(2022, 1, { names: ["Race"], is_cancelled: true });
  world.weekend(2022, 2).run("Race");
  test("keep the sprint of a cancelled Grand Prix", () => {
    expect(standings(2022)[0]).toMatchObject({ round: 2, points: 33, wins: 1 });
  });
});

describe("places are held against times", () => {
  const slowest = (time) => ({ results: { 11: time } });
  world
    .weekend(2019, 1)
    .listed()
    .recorded("Race", slowest({ race_time_ms: 5_004_000 }));
  world
    .weekend(2019, 2)
    .listed()
    .recorded("Qualifying", slowest({ q1_ms: 80_003 }));
  test("in the history, which marks both cars", () => {
    expect(pick(results(2019), "has_doubtful_place")).toEqual([false, true, true, false]);
    expect(doubts(2019, "places follow the race times")).toHaveLength(1);
    const marked = world.rows("silver.race_entries", { season: 2019, has_doubtful_qualifying: true });
    expect(pick(marked, "driver_ref")).toEqual(["norris", "perez"]);
    expect(doubts(2019, "places in qualifying follow the times")).toHaveLength(1);
  });

  world.weekend(2023, 1).run("Race", slowest({ duration_s: 5002.5, gap_to_leader_s: 2.5 }));
  const times = (...laps) => ({ q1_s: laps[0], q2_s: laps[1] });
  // Cars 4 and 81 went through on times that car 11 did not beat, and set none after.
  world
    .weekend(2023, 2)
    .run("Qualifying", { results: { 1: times(81, 80), 11: times(83, 81), 4: times(82), 81: times(80) } });
  test("in OpenF1, where a car that went through and set no time breaks no order", () => {
    expect(pick(doubts(2023, "OpenF1's places follow its times"), "doubt")).toEqual([
      expect.stringContaining(
        "Race: OpenF1's places are not in the order of the times for Lando Norris, Sergio Pérez.",
      ),
    ]);
    const marked = world.rows("silver.session_entries", { season: 2023, has_doubtful_place: true });
    expect(marked.map((row) => `${row.session_name} ${row.driver_ref}`)).toEqual(["Race norris", "Race perez"]);
  });
});

describe("the record book", () => {
  const home = { circuit_id: 3, circuit_ref: "zandvoort", country_code: "NL" };
  const onLayout = (round, layout_ref, fastest_lap_ms) =>
    world
      .weekend(2001, round, { names: [] })
      .curated({ ...home, race_id: null, layout_ref, course_length_km: 4 })
      .witnessed("Race", {
        order: [7],
        results: { 7: { driver_id: -7, points: 10, engine_ref: "ford", fastest_lap_ms, is_grand_slam: round === 1 } },
      });
  onLayout(1, "zandvoort-1", 60_000);
  onLayout(2, "zandvoort-2", 72_000);
  onLayout(3, "zandvoort-2", 72_000);
  const jan = { driver_ref: "jan", forename: "Jan", surname: "Smit", driver_nationality: "Dutch", country_code: "NL" };
  world.add("silver.f1db_drivers", { f1db_driver_id: "jan", driver_id: -7, ...jan });

  test("has a lap record for each layout, which goes to whoever set it first", () => {
    const columns = ["is_current_layout", "races", "lap_record_ms", "lap_record_speed_kph", "race_ref"];
    expect(pick(world.built["gold.lap_records"], ...columns)).toEqual([
      [false, 1, 60_000, 240, "2001-01"],
      [true, 2, 72_000, 200, "2001-02"],
    ]);
  });

  test("counts engines, fastest laps, grand slams and home races", () => {
    expect(world.rows("gold.engine_careers", { engine_ref: "ford" })).toMatchObject([{ wins: 3, fastest_laps: 3 }]);
    expect(world.rows("gold.driver_careers", { driver_ref: "jan" })).toMatchObject([
      { fastest_laps: 3, fastest_laps_since_2004: 0, grand_slams: 1 },
    ]);
    expect(pick(results(2001), "is_home_race")).toEqual([true]);
  });

  test("is null without F1DB, and so is a total with such a hole", () => {
    const unknown = { engine_ref: null, is_fastest_lap: null, is_grand_slam: null, is_pit_lane_start: null };
    expect(results(2013)[0]).toMatchObject({ ...unknown, is_home_race: null, laps_led: null });
    expect(world.rows("gold.driver_careers", { driver_id: 1 })).toMatchObject([
      { fastest_laps: null, grand_slams: null },
    ]);
    expect(world.rows("gold.engine_careers", { engine_ref: "honda" })).toMatchObject([
      { wins: null, is_partial: true },
    ]);
  });

  const led = world.weekend(2020, 1).listed();
  led.recorded("Race", {
    order: [1, 11, 4],
    results: Object.fromEntries([1, 11, 4].map((car) => [car, { laps_completed: 3 }])),
  });
  world.weekend(2020, 2).listed().recorded("Race");
  for (const race_id of [202001, 202002]) {
    const laps = [11, 1, 1].map((driver_id, at) => ({ race_id, driver_id, lap_number: at + 1 }));
    world.add("silver.lap_times", ...laps.map((lap) => ({ ...lap, running_position: 1, lap_duration_ms: 90_000 })));
  }
  test("counts laps led only where every lap has a leader", () => {
    expect(pick(results(2020), "laps_led")).toEqual([2, 1, 0]);
    expect(pick(results(2020, 2), "laps_led")).toEqual([null, null, null, null]);
  });
});

world.weekend(2025, 1).run("Race", { order: [8], cars: { 8: ["Eva BERG", "BER", "Nordic"] } });
world
  .weekend(2002, 1, { names: [] })
  .curated({ race_id: null })
  .witnessed("Race", { order: [8], results: { 8: { driver_id: -8, points: 10 } } });
world.add("silver.f1db_drivers", {
  f1db_driver_id: "eva",
  driver_id: -8,
  driver_ref: "berg",
  forename: "Eva",
  surname: "Berg",
  driver_nationality: "Swedish",
});
test("a season that is rebuilt alone still knows a driver whom F1DB has only in another", async () => {
  const [part, whole] = await world.rebuildPart("silver.classifications", { season: 2025 });
  expect(whole).toMatchObject([{ driver_ref: "berg", driver_nationality: "Swedish", is_provisional: true }]);
  expect(part).toEqual(whole);
});
