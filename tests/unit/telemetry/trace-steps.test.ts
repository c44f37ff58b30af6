import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { stepsOf, table } from "../../support/run-step.js";

const FOLDER = new URL("../../../gold/telemetry/lap_traces/", import.meta.url);
const constants = `create view constants as ${readFileSync(new URL("constants.sql", FOLDER), "utf8")}`;
const run = await stepsOf(FOLDER, { setUp: [constants] });
const each = (shared, rows) => rows.map((row) => ({ ...shared, ...row }));

const CAR = { session_key: 1, driver_number: 1 };
const MINUTE = { ...CAR, lap_id: 1, start_ms: 1000, from_ms: 0, to_ms: 9000, minute_number: 0 };
const PEDALS = { throttle_pct: 0, gear: 3, is_braking: false, is_drs_open: false };
const TICKS_PER_M = 7200;

/** The pairs of a car that holds 10 m/s, one for each second from `fromS` to `toS`. Its odometer is 0 at 0 s. */
const steadyPairs = (lap_id, fromS, toS) =>
  Array.from({ length: toS - fromS }, (_, at) => fromS + at).map((second) => ({
    ...{ ...PEDALS, lap_id, at_ms: 1000 * second, next_ms: 1000 * (second + 1), speed_kph: 36, next_kph: 36 },
    ...{ next_throttle_pct: 100, steady_rpm: null, ticks: 10 * TICKS_PER_M, odometer: 10 * TICKS_PER_M * (second + 1) },
  }));

test("wanted_laps: clean laps and the best legal one, with a missing sector worked out from the others", async () => {
  const lap = {
    ...CAR,
    session_kind: "practice",
    started_at: new Date(5000),
    is_first_lap: false,
    is_phantom_lap: false,
  };
  const sectors = { sector_1_s: null, sector_2_s: 30, sector_3_s: 40, has_sector_mismatch: false, is_legal_lap: true };
  const laps = table("lap_number lap_duration_s is_clean_lap", [1, 92, true], [2, 91, false], [3, 90, false]);
  expect(await run("wanted_laps", { "silver.enriched_laps": each({ ...lap, ...sectors }, laps) })).toMatchObject(
    table(
      "lap_id lap_number lap_ms line_1_ms line_2_ms",
      [1, 1, 92_000, 22_000, 52_000],
      [2, 3, 90_000, 20_000, 50_000],
    ),
  );
});

test("lap_minutes: a lap's margin can reach into another minute", async () => {
  const rows = await run("lap_minutes", { wanted_laps: [{ ...CAR, lap_id: 1, start_ms: 61_000, lap_ms: 70_000 }] });
  expect(rows.map((row) => row.minute_number)).toEqual([0, 1, 2]);
});

test("sample_pairs: the odometer adds up the mean speeds", async () => {
  const samples = table("date speed_kph rpm", [new Date(1000), 0, 5], [new Date(2000), 72, 6], [new Date(4000), 72, 6]);
  const rows = await run("sample_pairs", {
    "silver.cleaned_telemetry": each({ ...CAR, ...PEDALS }, samples),
    lap_minutes: [MINUTE],
  });
  expect(rows).toMatchObject(
    table("at_ms next_ms steady_rpm odometer", [0, 1000, null, 10 * TICKS_PER_M], [1000, 3000, 6, 50 * TICKS_PER_M]),
  );
});

test("sound_laps: a lap is left out if its revs freeze, its speed holds too long or its samples end early", async () => {
  const rows = await run("sound_laps", {
    wanted_laps: each({ session_key: 1 }, table("lap_id lap_ms", [1, 2000], [2, 2000], [3, 5000], [4, 2000])),
    sample_pairs: [
      ...steadyPairs(1, -1, 3),
      ...steadyPairs(2, -1, 3).map((pair) => ({ ...pair, steady_rpm: pair.at_ms >= 1000 ? 9000 : null })),
      ...steadyPairs(3, -1, 6),
      ...steadyPairs(4, -1, 2),
    ],
  });
  expect(rows).toMatchObject([{ lap_id: 1, start_kph: 36, start_ticks: 0, lap_ticks: 20 * TICKS_PER_M }]);
});

test("station_speeds: speed is interpolated to each station that a pair passes", async () => {
  const rows = await run("station_speeds", {
    sample_pairs: [{ lap_id: 1, speed_kph: 100, next_kph: 120, ticks: 200, odometer: 250 }],
    sound_laps: [{ lap_id: 1, session_key: 1, start_ticks: 0, station_ticks: 100 }],
  });
  expect(rows).toMatchObject(table("station speed", [1, 105e6], [2, 115e6]));
});

test("aligned_laps: a lap that meets the session's speeds early starts earlier, by half as much in a race", async () => {
  const laps = table("lap_id session_kind early", [1, "qualifying", 1], [2, "race", -1]);
  const rows = await run("aligned_laps", {
    station_speeds: laps.flatMap(({ lap_id, early }) =>
      [0, 1, 2].map((station) => ({ lap_id, session_key: 1, station, speed: 1e6 * (100 + 10 * (station + early)) })),
    ),
    // At the line, a station takes 100 ms.
    sound_laps: each({ start_kph: 180, station_ticks: 5 * TICKS_PER_M }, laps),
  });
  expect(rows.map((row) => row.shift_ms)).toEqual([-100, 50]);
});

test("lap_lines: the odometer is read at each official time, after the shift", async () => {
  const rows = await run("lap_lines", {
    aligned_laps: [
      { lap_id: 1, session_key: 1, usual_ticks: 0, shift_ms: 100, line_1_ms: 500, line_2_ms: null, lap_ms: 2000 },
    ],
    sample_pairs: steadyPairs(1, -1, 3),
  });
  expect(rows).toMatchObject([
    { ticks_0: TICKS_PER_M, ticks_1: 6 * TICKS_PER_M, ticks_2: null, ticks_3: 21 * TICKS_PER_M, share_1: 250_000 },
  ]);
});

test("circuits: a line is where the median lap has it, and thirds stand in without sector times", async () => {
  const shares = table("session_key share_1 share_2", [1, 2e5, 7e5], [1, 2.5e5, 7e5], [1, 6e5, 7e5], [2, null, null]);
  expect(await run("circuits", { lap_lines: each({ usual_ticks: 3000 * TICKS_PER_M }, shares) })).toMatchObject(
    table("length_m has_sectors point_1 point_2 point_3", [3000, true, 75, 210, 300], [3000, false, 100, 200, 300]),
  );
});

test("lap_sectors: a line that is far from its usual place is put there, and the lap marked", async () => {
  const ticks = { ticks_0: 0, ticks_1: 255, ticks_2: 600, ticks_3: 1000 };
  const rows = await run("lap_sectors", {
    lap_lines: [{ lap_id: 1, session_key: 1, shift_ms: 0, share_1: 255_000, share_2: 600_000, ...ticks }],
    circuits: [
      { session_key: 1, has_sectors: true, usual_1: 0.25, usual_2: 0.75, point_1: 10, point_2: 30, point_3: 40 },
    ],
  });
  expect(rows).toMatchObject(
    table("to_ticks to_point has_sector_times", [255, 10, false], [750, 30, false], [1000, 40, false]),
  );
});

test("lap_points: a sector's points share its distance evenly", async () => {
  const rows = await run("lap_points", {
    sample_pairs: steadyPairs(1, 0, 2),
    lap_sectors: [{ lap_id: 1, sector: 1, from_ticks: 0, to_ticks: 15 * TICKS_PER_M, from_point: 0, to_point: 2 }],
  });
  expect(rows).toMatchObject(table("point_ms speed_kph throttle_pct", [0, 36, 0], [750, 36, 75], [1500, 36, 50]));
});

test("location_pairs: the origin is no place, and a pause joins nothing", async () => {
  const fixes = table("date x", [new Date(1000), 5], [new Date(1500), 0], [new Date(2000), 9], [new Date(4000), 20]);
  const rows = await run("location_pairs", {
    "silver.cleaned_location": each({ ...CAR, y: 0 }, fixes),
    lap_minutes: [MINUTE],
  });
  expect(rows).toMatchObject([{ fix_ms: 0, next_fix_ms: 1000, x: 5, next_x: 9 }]);
});
