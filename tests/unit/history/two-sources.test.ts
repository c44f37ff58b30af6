import { describe, expect, test } from "vitest";
import { buildHistory, csv, pick } from "./support.js";

const TARGETS = ["silver.provisional_entries", "gold.podium_features", "gold.source_reconciliation"];
const keyed = (rows) => rows.map((row) => ({ ...row, season: 2025, meeting_key: Math.floor(row.session_key / 10) }));
const listed = (session_key, cars) =>
  cars.map(([driver_number, full_name, team_name]) => ({ session_key, driver_number, full_name, team_name }));
const REGULARS = [
  [1, "Max VERHOEF", "Kick Sauber"],
  [7, "Nico HULKEN", "Racing Bulls"],
  [9, "ZHANG Wei", "Racing Bulls"],
];

// Weekend 1 is in both sources, 2 is only in the history's calendar, and 3 has only qualified, outside that calendar.
const OPENF1 = {
  "silver.cleaned_sessions": keyed(
    csv(`session_key,session_name,date_start,is_cancelled
      11,Practice 1,2025-11-21T00:30:00Z,false
      12,Qualifying,2025-11-22T04:00:00Z,false
      13,Race,2025-11-23T04:00:00Z,false
      22,Qualifying,2025-11-29T18:00:00Z,false
      23,Race,2025-11-30T16:00:00Z,false
      30,Sprint Qualifying,2025-12-05T14:00:00Z,false
      31,Sprint,2025-12-06T10:00:00Z,false
      32,Qualifying,2025-12-06T14:00:00Z,false
      33,Race,2025-12-07T13:00:00Z,false
      41,Day 1,2025-11-24T08:00:00Z,false
      53,Race,2025-11-22T13:00:00Z,true`),
  ),
  "silver.cleaned_drivers": keyed([
    ...listed(11, [
      [33, "Arthur VERHOEF", "Kick Sauber"],
      [47, "Mick SCHUMM", "Kick Sauber"],
    ]),
    ...listed(13, REGULARS),
    ...listed(23, REGULARS),
    ...listed(32, [
      [3, "Max VERHOEF", "Stake"],
      [1, "Nico HULKEN", "Racing Bulls"],
      [41, "New COMER", "Fresh GP"],
    ]),
  ]),
  "silver.cleaned_session_result": keyed(
    csv(`session_key,driver_number,position,points,duration_s,q1_s,is_dns
      13,1,1,25,5000,,false
      13,7,2,18,5003.7,,false
      13,9,,0,,,false
      23,7,1,25,,,false
      23,1,2,18,,,false
      23,9,,0,,,true
      31,1,1,8,,,false
      32,3,1,,,80,false
      32,1,2,,,80.4,false
      32,41,3,,,80.8,false`),
  ),
  "silver.cleaned_starting_grid": keyed(
    csv(`session_key,driver_number,grid_position
      30,1,9
      32,1,1
      32,3,3
      32,41,2`),
  ),
  "gold.driver_performance_metrics": keyed(
    csv(`session_key,driver_number,fastest_lap_s
      13,1,93.365
      13,7,94.2`),
  ),
};

const HISTORY = {
  "silver.races": csv(`race_id,season,round,race_date
    100,2025,22,2025-11-22
    101,2025,23,2025-11-30`),
  "silver.drivers": csv(`driver_id,forename,surname,permanent_number,birth_date
    1,Jos,Verhoef,,1972-03-04
    2,Max,Verhoef,33,1997-09-30
    3,Nico,Hülken,7,1987-08-19
    4,Wei,Zhang,9,
    5,Michael,Schumm,,1969-01-03
    6,Mick,Schumm,47,1999-03-22`),
  "silver.constructors": csv(`constructor_id,constructor_name
    1,Sauber
    2,RB F1 Team
    3,BMW Sauber`),
  "silver.results":
    csv(`result_id,race_id,driver_id,constructor_id,driver_number,position,position_order,points,race_time_ms,fastest_lap_ms,is_start
    1,100,2,1,1,1,1,25,5000000,93365,true
    2,100,3,2,7,2,2,18,5003744,94100,true
    3,100,4,2,9,3,3,15,,,true`),
};

const built = await buildHistory(TARGETS, { ...OPENF1, ...HISTORY });

const weekend = (table, meeting) => built[table].filter((row) => row.meeting_key === meeting);

describe("mapping", () => {
  test("a night race maps across midnight, and tests and cancelled weekends do not map", () => {
    expect(pick(built["silver.session_map"], "race_id")).toEqual([100, 100, 100, 101, 101, null, null, null, null]);
  });

  test("drivers map by the race's own numbers, and stand-ins by name", () => {
    expect(pick(weekend("silver.driver_map", 1), "driver_number", "driver_id", "matched_by")).toEqual([
      [1, 2, "number"],
      [7, 3, "number"],
      [9, 4, "number"],
      [33, null, null],
      [47, 6, "name"],
    ]);
  });

  test("before the history has the race, names decide, across accents, word order and a number changing hands", () => {
    expect(pick(weekend("silver.driver_map", 2), "driver_id")).toEqual([2, 3, 4]);
    expect(pick(weekend("silver.driver_map", 3), "driver_number", "driver_id")).toEqual([
      [1, 3],
      [3, 2],
      [41, null],
    ]);
  });

  test("teams map by entry, then name, then drivers", () => {
    expect(pick(built["silver.team_map"], "team_name", "constructor_id", "matched_by")).toEqual([
      ["Kick Sauber", 1, "entry"],
      ["Racing Bulls", 2, "entry"],
      ["Kick Sauber", 1, "name"],
      ["Racing Bulls", 2, "name"],
      ["Fresh GP", null, null],
      ["Racing Bulls", 2, "name"],
      ["Stake", 1, "drivers"],
    ]);
  });
});

test("a missed disqualification, a wrong gap and a wrong lap are listed without failing", () => {
  const rows = built["gold.source_reconciliation"];
  expect(
    pick(
      rows.filter((row) => !row.sources_agree),
      "driver_id",
      "measure",
      "openf1_value",
      "history_value",
      "difference",
    ),
  ).toEqual([
    [3, "fastest_lap_s", 94.2, 94.1, 0.1],
    [3, "race_time_s", 5003.7, 5003.744, -0.044],
    [4, "points", 0, 15, -15],
    [4, "position", null, 3, null],
  ]);
  expect(rows.filter((row) => row.sources_agree)).toHaveLength(6);
});

describe("features while the history lags", () => {
  const race = (id) => built["gold.podium_features"].filter((row) => row.race_id === id);

  test("a race that the history has is never taken from OpenF1", () => {
    expect(pick(built["silver.provisional_entries"], "race_id")).not.toContain(100);
    expect(pick(race(100), "top_3")).toEqual([true, true, true]);
  });

  test("OpenF1's result labels a race and feeds the next one's form", () => {
    expect(pick(race(101), "top_3")).toEqual([true, true, false]);
    expect(race(-3).find((row) => row.driver_id === 3)).toMatchObject({ career_starts: 2, driver_points_before: 43 });
  });

  test("OpenF1's qualifying, grid and sprint give unlabelled rows, a newcomer's too", () => {
    expect(
      pick(race(-3), "grid_position", "qualifying_position", "qualifying_gap_capped_pct", "sprint_position", "top_3"),
    ).toEqual([
      [2, 3, 1, null, null],
      [3, 1, 0, null, null],
      [1, 2, 0.5, 1, null],
    ]);
    expect(race(-3)[0]).toMatchObject({
      full_name: "New COMER",
      constructor_name: "Fresh GP",
      race_date: "2025-12-07",
    });
  });

  test("with no history at all, a driver is still followed from race to race", async () => {
    const rows = (await buildHistory(TARGETS, OPENF1))["gold.podium_features"];
    expect(
      pick(
        rows.filter((row) => row.full_name === "Max VERHOEF"),
        "race_id",
        "career_starts",
      ),
    ).toEqual([
      [-3, 2],
      [-2, 1],
      [-1, 0],
    ]);
  });
});
