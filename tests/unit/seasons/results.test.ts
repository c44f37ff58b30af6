import { beforeAll, describe, expect, test } from "vitest";
import { RAW_TABLES } from "../../../schemas/openf1/bronze-tables.js";
import { cleanedSessionResult } from "../../../silver/openf1/cleaned_session_result.js";
import { cleanedSessions } from "../../../silver/openf1/cleaned_sessions.js";
import { buildTables } from "../../support/build-table.js";
import { pick } from "../history/support.js";
import { FIELD, World } from "./world.js";

const world = new World().lookUps();
beforeAll(() => world.build("silver.session_entries"));

/** In order of car number: 1, 4, 11, 81. */
const entries = (season, session_name = "Race") => world.rows("silver.session_entries", { season, session_name });
const grid = (weekend, name, slots) =>
  weekend.add(
    "silver.cleaned_starting_grid",
    name,
    Object.entries(slots).map(([driver_number, grid_position]) => ({ driver_number, grid_position })),
  );
const ALL = { names: ["Sprint Qualifying", "Sprint", "Qualifying", "Race"] };
const paid = (points) => Object.fromEntries(Object.entries(points).map(([car, points]) => [car, { points }]));

describe("where both sources have a session", () => {
  const both = world.weekend(2001, 1, ALL).listed();
  for (const name of ALL.names) both.run(name);
  grid(both, "Qualifying", { 1: 1, 4: 2, 11: 3, 81: 4 });
  both.recorded("Sprint", { order: [4, 1, 11, 81] });
  both.recorded("Qualifying", { order: [1, 11, 81, 4], results: { 11: { qualifying_position: 1 } } });
  both.recorded("Race", {
    order: [11, 4, 81, 1],
    results: {
      1: { position: null, position_text: "D", points: 0 },
      4: { grid: 0, grid_position: null },
      81: { status_id: 5, laps_completed: 48 },
    },
  });

  test("the history's disqualification, points, times and pit-lane start win", () => {
    expect(pick(entries(2001), "position", "points", "is_dsq", "is_dnf", "duration_s", "gap_to_leader_s")).toEqual([
      [null, 0, true, false, null, null],
      [2, 18, false, false, 5001.5, 1.5],
      [1, 25, false, false, 5000, 0],
      [3, 15, false, true, null, null],
    ]);
    expect(pick(entries(2001), "grid_position", "is_pit_lane_start")).toEqual([
      [4, false],
      [null, true],
      [1, false],
      [3, false],
    ]);
    expect(pick(entries(2001, "Sprint"), "points")).toEqual([7, 8, 6, 5]);
    expect(world.rows("silver.session_entries", { season: 2001, is_provisional: true })).toEqual([]);
  });

  test("a place that the history gives twice is left to OpenF1", () => {
    expect(pick(entries(2001, "Qualifying"), "position")).toEqual([1, 4, 2, 3]);
  });

  world
    .weekend(2002, 1)
    .listed()
    .run("Race", { order: [], laps: [1], cars: { 81: undefined } })
    .recorded("Race", { results: { 1: { driver_number: 33 } } })
    .recorded("Qualifying");
  test("the history classifies a race that OpenF1 does not, even a car it lacks or numbers otherwise", () => {
    expect(pick(entries(2002), "driver_ref", "team_name", "position", "has_result")).toEqual([
      ["max_verstappen", "Red Bull Racing", 1, true],
      ["norris", "McLaren", 3, true],
      ["perez", "Red Bull Racing", 2, true],
      ["piastri", "McLaren", 4, true],
    ]);
    expect(entries(2002, "Qualifying")).toEqual([]);
    expect(world.doubts(2002)).toEqual([]);
  });
});

describe("OpenF1 alone", () => {
  const faultless = world.weekend(2024, 1, ALL);
  for (const name of ALL.names) faultless.run(name, { results: name === "Race" ? paid({ 4: 16 }) : {} });
  grid(faultless, "Sprint Qualifying", { 1: 2, 4: 1 });
  grid(faultless, "Qualifying", { 1: 1, 4: 2, 11: 0 });
  world.weekend(2024, 2).run("Race", { results: paid({ 1: 13, 11: 10, 4: 8, 81: 6 }) });

  test("a fastest-lap point and a shortened race raise no doubt", () => {
    expect(pick(entries(2024), "points")).toEqual([25, 16, 18, 12, 13, 8, 10, 6]);
    expect(world.doubts(2024)).toEqual([]);
  });

  test("only what the history will bring is provisional, and each race has its own qualifying's grid", () => {
    const rows = world.rows("silver.session_entries", { meeting_key: 202401, driver_number: 1 });
    expect(pick(rows, "is_provisional", "grid_position")).toEqual([
      [false, null],
      [true, 2],
      [true, null],
      [true, 1],
    ]);
  });

  test("a race that is rebuilt alone still sees the grid filed under its qualifying", async () => {
    const [part, whole] = await world.rebuildPart("silver.session_entries", entries(2024)[0]);
    expect(part).toEqual(whole);
  });

  world.weekend(2025, 1).run("Race", { results: paid({ 11: 0, 4: 16 }) });
  test("points that do not fit the place are unknown", () => {
    expect(pick(entries(2025), "points")).toEqual([25, null, null, 12]);
    expect(world.doubts(2025)).toEqual([
      "2025 Round 1 Grand Prix, Race: OpenF1's points do not fit the finishing position of Lando Norris, Sergio Pérez. " +
        "Those points are left unknown.",
    ]);
  });

  const twice = world.weekend(2003, 1).run("Qualifying", { results: { 1: { position: null } } });
  twice.run("Race", { results: { 11: { position: 1, points: 25 } } });
  grid(twice, "Qualifying", { 1: 2, 4: 3, 11: 3 });
  test("a place or a slot held twice, and a missing first, are told", () => {
    expect(pick(entries(2003), "points", "grid_position")).toEqual([
      [null, 2],
      [15, null],
      [null, null],
      [12, null],
    ]);
    expect(world.doubts(2003).toSorted()).toEqual([
      expect.stringContaining("Qualifying: OpenF1's result has nobody in first place."),
      expect.stringContaining("grid has nobody on pole and repeats a slot among Lando Norris, Sergio Pérez."),
      expect.stringContaining("Race: OpenF1's result repeats a place among Max Verstappen, Sergio Pérez."),
    ]);
  });

  world.weekend(2004, 1).run("Race", { results: { 4: { duration_s: 5002.5 } } });
  world.weekend(2004, 2).run("Race", { order: [1], results: { 1: { duration_s: 0.5, gap_to_leader_s: null } } });
  test("a time that is not the winner's plus the gap, or shorter than a race, is unknown", () => {
    expect(pick(entries(2004), "duration_s")).toEqual([5000, null, 5001, 5003, null]);
    expect(world.doubts(2004)).toEqual([expect.stringContaining("for Lando Norris."), expect.any(String)]);
  });

  world.weekend(2005, 1).run("Race", { order: [], laps: [1] });
  world.weekend(2005, 2).run("Race", { order: [1, 4], results: { 4: { position: 3, points: 15 } } });
  world.weekend(2005, 3).run("Race", { order: [1, 33], cars: { 33: FIELD[1] } });
  test("a race without a result, a skipped place and a driver in two cars are told", () => {
    expect(pick(entries(2005).slice(0, 4), "points", "is_dnf", "is_provisional")).toEqual(
      Array(4).fill([null, null, false]),
    );
    expect(world.doubts(2005).toSorted()).toEqual([
      expect.stringContaining("Round 1 Grand Prix, Race: no source has the result"),
      expect.stringContaining("skips a place"),
      expect.stringContaining("Max Verstappen in car 1, Max Verstappen in car 33"),
    ]);
  });
});

test("a car on two lines of a result keeps the better, with a doubt", async () => {
  const line = { season: 2025, meeting_key: 1, session_key: 1, driver_number: 4 };
  const lines = ["3", "2", "2"].map((position) => ({ ...line, position }));
  const built = await buildTables(
    [cleanedSessionResult],
    [
      [RAW_TABLES.session_result, lines],
      [cleanedSessions, []],
    ],
  );
  expect(pick(built["silver.cleaned_session_result"], "position")).toEqual([2]);
  expect(pick(built.doubts, "doubt")).toEqual([expect.stringContaining("gives car 4 several places")]);
});
