import { describe, expect, test } from "vitest";
import { tablesIn } from "../../support/tables.js";
import { buildHistory, csv, pick } from "./support.js";

const BRONZE = {
  "bronze.ergast_circuits": csv(`circuitId,name,country
    1,Old Ring,USA
    2,New Ring,United States`),
  "bronze.ergast_constructors": csv(`constructorId,name,nationality
    1,Alba,Italian
    2,Brio,British`),
  "bronze.ergast_drivers": csv(`driverId,forename,surname,nationality,code
    1,Ana,Arce,Argentine,ARC
    2,Bo,Arcand,Argentinian ,ARC
    3,Cy,Cole,British,\\N
    4,Di,Dale,British,\\N
    5,Ed,Ennis,Irish,\\N`),
  "bronze.ergast_status": csv(`statusId,status
    1,Finished
    5,Engine
    11,Lapped`),
  "bronze.ergast_races": csv(`raceId,year,round,circuitId,name,date,time
    833,1951,1,1,Shared,1951-07-01,\\N
    1,2025,1,2,Modern,2025-03-16,04:00:00
    2,2025,2,2,Gridless,2025-03-23,07:00:00
    3,2025,3,2,Future,2025-04-06,05:00:00`),
  "bronze.ergast_results":
    csv(`resultId,raceId,driverId,constructorId,grid,position,positionText,positionOrder,points,laps,statusId,milliseconds,rank,fastestLapTime,time
    1,833,1,1,7,1,1,1,5,77,1
    2,833,2,1,7,1,1,1,3.5,77,1
    3,833,3,2,2,2,2,2,6,77,1
    4,833,1,1,1,\\N,R,3,0,55,5
    5,833,4,2,0,\\N,F,4,0,0,5
    6,1,1,1,0,1,1,1,25,58,1,5690616,1,1:26.572,1:34:50.616
    7,1,2,1,4,\\N,2,2,18,58,1,5758746,2,1:27.001,+68.130
    8,1,3,2,1,3,3,3,15,56,11,\\N,3,1:29.100,\\N
    9,1,4,2,2,4,R,4,0,12,1,\\N,0,\\N,\\N
    10,1,5,2,3,5,W,5,0,0,999,\\N,0,\\N,\\N
    11,2,1,1,\\N,1,1,1,25,50,1
    12,2,3,2,\\N,2,2,2,18,50,1
    13,2,77,2,\\N,3,3,3,15,50,1
    14,2,4,2,\\N,4,4,4,twelve,50,1`),
  "bronze.ergast_qualifying": csv(`qualifyId,raceId,driverId,constructorId,position,q1,q2,q3
    1,2,3,2,1,1:26.572,,\\N
    2,2,1,1,2,16:42.640,\\N,\\N`),
  "bronze.ergast_pit_stops": csv(`raceId,driverId,stop,lap,duration,milliseconds
    1,1,1,1,50:37.323,3037323
    1,1,2,30,26.898,26898
    1,2,1,1,24:52.090,1492090
    1,2,2,31,25.021,25021
    1,3,1,1,16:44.718,\\N`),
  "bronze.ergast_lap_times": csv(`raceId,driverId,lap,position,milliseconds
    1,1,1,2,95000
    1,1,2,1,90000
    1,1,3,1,92000
    1,1,4,1,91000
    1,1,5,1,3127000
    1,2,1,1,86000
    1,2,2,2,0`),
  "bronze.ergast_driver_standings": csv(`driverStandingsId,raceId,driverId,points,position,positionText,wins
    1,1,1,25,1,1,1
    2,1,4,0,\\N,-,0
    3,1,5,0,-,-,0`),
};

const built = await buildHistory(pick(tablesIn("gold/history", "gold/features"), "name"), BRONZE);

const result = (id) => built["gold.grand_prix_results"].find((row) => row.result_id === id);
const career = (id) => built["gold.driver_careers"].find((row) => row.driver_id === id);

describe("results", () => {
  test("classification comes from positionText, whatever position says", () => {
    expect(result(7)).toMatchObject({ position: 2, top_3: true });
    expect(result(9)).toMatchObject({ position: null, position_text: "R", position_order: 4, is_start: true });
  });

  test("grid 0 is no slot: a pit-lane starter gains no places, and a non-qualifier made no start", () => {
    expect(result(6)).toMatchObject({ grid_position: null, positions_gained: null, is_start: true, is_pole: false });
    expect(result(5)).toMatchObject({ grid_position: null, is_start: false });
    expect(result(7).positions_gained).toBe(2);
    expect(career(5)).toMatchObject({ entries: 1, starts: 0, win_pct: null });
  });

  test("a race without a grid gives no places gained, and pole to the fastest qualifier", () => {
    expect(pick([result(11), result(12)], "positions_gained", "is_pole")).toEqual([
      [null, false],
      [null, true],
    ]);
  });

  test("laps behind come from laps completed, and gaps from milliseconds", () => {
    expect(result(8)).toMatchObject({ status: "Lapped", gap_to_winner_laps: 2, gap_to_winner_ms: null });
    expect(result(7)).toMatchObject({ gap_to_winner_laps: 0, gap_to_winner_ms: 68130 });
  });

  test("a crashed car listed as Finished is flagged", () => {
    expect(
      pick(
        built["gold.grand_prix_results"].filter((row) => row.has_doubtful_status),
        "result_id",
      ),
    ).toEqual([9]);
  });

  test("orphans are reported and kept, and only the unreadable is quarantined", () => {
    expect(result(10)).toMatchObject({ status: null, position_text: "W" });
    expect(result(13)).toMatchObject({ driver_id: 77, full_name: null, position: 3 });
    expect(result(14)).toMatchObject({ position: 4, points: null });
    expect(built.warnings.sort()).toEqual([
      "a car that finished completed the distance",
      "driver_id is found in silver.drivers",
      "every cell can be read",
      "published standings are those of the results",
      "status_id is found in silver.status",
      "the history has the results of every race before its latest",
    ]);
    expect(pick(built.rejected, "reject_reason")).toEqual(["the lap time is not positive"]);
  });

  test("times are milliseconds, and rank 0 is no rank", () => {
    expect(result(6)).toMatchObject({ fastest_lap_ms: 86572, fastest_lap_rank: 1 });
    expect(result(9)).toMatchObject({ fastest_lap_ms: null, fastest_lap_rank: null });
    expect(pick(built["silver.qualifying"], "q1_ms", "q2_ms", "q3_ms")).toEqual([
      [86572, null, null],
      [1002640, null, null],
    ]);
  });
});

describe("shared drives", () => {
  test("both winners are kept, with their fractions of points", () => {
    expect(pick([1, 2, 3].map(result), "position", "points", "is_shared_drive")).toEqual([
      [1, 5, true],
      [1, 3.5, true],
      [2, 6, false],
    ]);
  });

  test("a driver with two cars starts once, and the constructor wins once", () => {
    expect(built["gold.driver_seasons"][0]).toMatchObject({
      season: 1951,
      driver_id: 1,
      starts: 1,
      wins: 1,
      retirements: 0,
    });
    expect(built["gold.constructor_seasons"][0]).toMatchObject({ starts: 1, car_starts: 2, wins: 1, podiums: 1 });
    expect(built["gold.podium_features"].filter((row) => row.race_id === 833)).toHaveLength(4);
  });
});

describe("the calendar", () => {
  test("form follows dates, not ids", () => {
    const form = built["gold.driver_form"].filter((row) => row.driver_id === 1);
    expect(pick(form, "race_id", "start_number")).toEqual([
      [1, 2],
      [2, 3],
      [833, 1],
    ]);
  });

  test("a future race is listed, but has no standings, crowns nobody and is not counted as held", () => {
    expect(pick(built["silver.races"], "race_id", "race_time_utc")).toContainEqual([3, "05:00:00"]);
    expect(pick(built["gold.driver_championship"], "race_id")).not.toContain(3);
    expect(
      pick(
        built["gold.driver_seasons"].filter((row) => row.is_champion),
        "season",
        "driver_id",
      ),
    ).toEqual([[1951, 3]]);
    expect(built["gold.races_by_country"]).toMatchObject([
      { country: "USA", races: 3, first_season: 1951, last_season: 2025, circuits: 2 },
    ]);
  });
});

test("a standing of - has no position", () => {
  const standings = built["gold.driver_championship"].filter((row) => row.race_id === 1 && row.basis === "published");
  expect(pick(standings, "driver_id", "position")).toEqual([
    [1, 1],
    [4, null],
    [5, null],
  ]);
});

test("two spellings of a nationality count as one", () => {
  expect(built["gold.nationality_records"].filter((row) => row.nationality.startsWith("Argent"))).toMatchObject([
    {
      competitor_type: "driver",
      nationality: "Argentine",
      competitors: 2,
      starts: 5,
      wins: 4,
      podiums: 5,
      titles: 0,
      podium_pct: 100,
    },
  ]);
});

test("red-flag waits are read as milliseconds, flagged and left out of the ranking", () => {
  expect(
    pick(
      built["silver.pit_stops"].filter((row) => row.is_suspension),
      "lane_duration_ms",
    ),
  ).toEqual([3037323, 1492090, 1004718]);
  expect(pick(built["gold.grand_prix_pit_stops"], "stops", "suspensions", "fastest_lane_ms", "lane_rank")).toEqual([
    [1, 1, 26898, 2],
    [1, 1, 25021, 1],
    [0, 1, null, null],
  ]);
});

test("a lap summary leaves the first lap and a stoppage out of the pace, and an early retirement out of the ranking", () => {
  const [finisher, retired] = built["gold.grand_prix_pace"];
  expect(finisher).toMatchObject({
    laps_timed: 5,
    laps_led: 4,
    fastest_lap_ms: 90000,
    median_lap_ms: 92000,
    median_rank: 1,
  });
  expect(finisher).toMatchObject({ racing_laps: 3, avg_racing_lap_ms: 91000, lap_consistency_ms: 1000 });
  expect(retired).toMatchObject({ racing_laps: 0, lap_consistency_ms: null, median_rank: null });
});

test("circuit records name the fastest laps and everyone who shares the most wins", () => {
  expect(built["gold.circuit_records"]).toMatchObject([
    { races: 1, lap_record_ms: null, top_drivers: "Ana Arce, Bo Arcand", top_constructor_wins: 1 },
    { races: 2, lap_record_ms: 86572, qualifying_record_driver: "Cy Cole", top_driver_wins: 2, wins_from_pole_pct: 0 },
  ]);
});

test("results alone build every table, without reporting the missing files as orphans", async () => {
  const alone = await buildHistory(pick(tablesIn("gold/history", "gold/features"), "name"), {
    "bronze.ergast_results": BRONZE["bronze.ergast_results"],
  });
  expect(alone["gold.grand_prix_results"]).toHaveLength(14);
  expect(alone["gold.podium_features"]).toEqual([]);
  expect(alone.warnings).toEqual(["every cell can be read"]);
});

test("qualifying times that a spreadsheet cut to tenths are reported", async () => {
  const rows = (time) =>
    Array.from({ length: 20 }, (_, id) => ({ qualifyId: `${id}`, raceId: "1", driverId: `${id}`, q1: time }));
  const warningsFor = async (time) =>
    (await buildHistory(["silver.qualifying"], { "bronze.ergast_qualifying": rows(time) })).warnings;
  expect(await warningsFor("01:26.6")).toEqual([expect.stringContaining("cut to tenths")]);
  expect(await warningsFor("1:26.572")).toEqual([]);
});
