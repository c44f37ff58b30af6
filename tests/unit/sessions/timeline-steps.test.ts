import { expect, test } from "vitest";
import { lapTimeline } from "../../../silver/openf1/lap_timeline.js";
import { stepsOf, table } from "../../support/run-step.js";

const run = await stepsOf(new URL("../../../silver/openf1/lap_timeline/", import.meta.url), {
  setUp: lapTimeline.macros,
  common: { session_key: 1, driver_number: 1 },
});
const LAP = 100_000;
const RACE_LAP = { is_race: true, is_repeat: false, duration_ms: LAP };
const raceLaps = (...given) => table(...given).map((row) => ({ ...RACE_LAP, ...row }));
const CLOCK = {
  driver_number: undefined,
  green_ms: 0,
  race_start_ms: 0,
  race_lap_ms: LAP,
  flag_ms: 9.5 * LAP,
  flag_lap: 10,
};

test("entries: a retirement has one lap more than it is credited, and a disqualification no count", async () => {
  const given = table(
    "driver_number position laps_completed is_dnf is_dsq",
    [1, 1, 10, false, false],
    [2, null, 4, true, false],
    [3, null, 0, false, true],
  ).map((row) => ({ ...row, session_kind: "race", grid_position: 1, has_result: true, duration_s: 1000.5 }));
  expect(await run("entries", { "silver.session_entries": given })).toMatchObject(
    table("winning_ms laps_credited last_real_lap", [1_000_500, 10, 10], [null, 4, 5], [null, null, null]),
  );
});

test("stated_laps: times are in milliseconds, and a car that is not entered is in no race", async () => {
  const rows = await run("stated_laps", {
    "silver.cleaned_laps": table(
      "driver_number lap_number date_start lap_duration_s",
      [1, 3, new Date(5000), 90.123],
      [2, 1, null, null],
    ),
    entries: [{ session_kind: "race", winning_ms: null }],
  });
  expect(rows).toMatchObject(
    table("source_lap is_race stated_ms duration_ms", [3, true, 5000, 90_123], [1, false, null, null]),
  );
});

test("session_clocks: a race runs from its green light to the flag, and a restart is no new phase", async () => {
  const rows = await run("session_clocks", {
    "silver.cleaned_race_control": table(
      "session_key date flag lap_number",
      [1, new Date(1000), "GREEN", 1],
      [1, new Date(903_000), "CHEQUERED", 9],
      [2, new Date(0), "GREEN", null],
      [2, new Date(200_000), "GREEN", null],
      [2, new Date(600_000), "CHEQUERED", null],
      [2, new Date(900_000), "GREEN", null],
    ).map((row, message_id) => ({ ...row, message_id, message: "", qualifying_phase: null })),
    stated_laps: [1, 2].map((session_key) => ({
      session_key,
      source_lap: 1,
      stated_ms: 1200,
      duration_ms: LAP,
      winning_ms: null,
    })),
  });
  expect(rows).toMatchObject([
    { race_start_ms: 1000, flag_ms: 900_000, flag_lap: 9 },
    { q2_ms: 900_000, q3_ms: null },
  ]);
});

test("dated_laps: neighbours outvote a stray start, and a copy is a repeat", async () => {
  const rows = await run("dated_laps", {
    stated_laps: raceLaps(
      "source_lap stated_ms",
      [1, null],
      [2, LAP],
      [3, 2.5 * LAP],
      [4, 3 * LAP],
      [5, 3 * LAP],
      [6, 4 * LAP],
    ),
    session_clocks: [CLOCK],
  });
  expect(rows.map((row) => [row.start_ms / LAP, row.is_repeat])).toEqual([
    [0, false],
    [1, false],
    [2, false],
    [3, false],
    [3, true],
    [4, false],
  ]);
});

test("lap_intervals: time that no lap explains is a gain, and numbers skipped in no time a loss", async () => {
  const laps = raceLaps("source_lap start_ms", [1, 0], [2, LAP], [3, 3 * LAP], [5, 4 * LAP], [6, 4.25 * LAP]);
  expect(await run("lap_intervals", { stated_laps: laps, dated_laps: laps, session_clocks: [CLOCK] })).toMatchObject(
    table(
      "surplus gain is_overlapping drift_ms",
      [0, 0, false, 0],
      [0, 0, false, 0],
      [1, 1, false, LAP],
      [-1, -1, false, 0],
      [-0.75, 0, true, -0.75 * LAP],
    ),
  );
});

const INTERVAL = { stated_step: 1, is_after_flag: false, is_overlapping: false, gain: 0, surplus: 0, drift_ms: 0 };
const intervals = (...given) => table(...given).map((row) => ({ ...INTERVAL, ...row }));

test("lap_counts: a finisher's count is exact, and a retirement's only leaves room", async () => {
  const rows = await run("lap_counts", {
    lap_intervals: intervals(
      "driver_number source_lap gain to_flag_ms duration_ms",
      [1, 9, 1, LAP / 2, LAP],
      [2, 9, 0, LAP / 2, LAP],
      [3, 4, 0, 5 * LAP, null],
      [4, 4, 0, 5 * LAP, null],
      [5, 4, 1, 5 * LAP, LAP],
    ),
    entries: table(
      "driver_number laps_credited last_real_lap is_dnf",
      [1, 10, 10, false],
      [2, 10, 10, false],
      [3, 3, 4, true],
      [4, 4, 5, true],
      [5, 4, 5, true],
    ),
    session_clocks: [CLOCK],
  });
  expect(rows).toMatchObject(
    table("remainder may_lack_a_lap", [0, false], [1, false], [0, false], [0, true], [-1, false]),
  );
});

test("odd_intervals: a long interval can hold a car's lost lap, unless the whole field has it", async () => {
  const cars = [1, 2, 3];
  const rows = await run("odd_intervals", {
    lap_intervals: cars.flatMap((car) =>
      intervals(
        "driver_number source_lap surplus",
        [car, 3, 1],
        [car, 5, car === 1 ? 1.25 : 0],
        [car, 7, car === 1 ? 0.5 : 0],
      ),
    ),
    lap_counts: cars.map((driver_number) => ({
      driver_number,
      trusts_timestamps: true,
      field_remainder: 0,
      remainder: 1,
      may_lack_a_lap: false,
    })),
  });
  expect(rows).toMatchObject(table("driver_number source_lap misfit", [1, 5, 0.25], [1, 7, null]));
});

test("lap_repairs: the remainder goes to the best fit, and with none the numbers stay and are doubted", async () => {
  const rows = await run("lap_repairs", {
    odd_intervals: table(
      "driver_number source_lap remainder timed_gain full_gain misfit",
      [1, 3, 1, 0, 1, 0.25],
      [1, 5, 1, 0, 1, 0.02],
      [2, 3, 2, 1, 3, null],
    ),
    lap_intervals: intervals("driver_number source_lap drift_ms", [3, 4, 9000], [4, 4, 9000]),
    lap_counts: table("driver_number drifts_cancel", [3, true], [4, false]),
  });
  expect(rows).toMatchObject(
    table(
      "driver_number laps_gained drift_ms is_doubted",
      [1, 0, 0, false],
      [1, 1, 0, false],
      [2, 0, 0, true],
      [3, 0, 9000, null],
    ),
  );
});

test("numbered_laps: a repair moves the later laps, and a repeat whose number is taken goes last", async () => {
  const rows = await run("numbered_laps", {
    dated_laps: raceLaps("source_lap is_repeat start_ms", [1, false, 0], [2, true, 0], [3, false, 0], [4, false, 0]),
    lap_repairs: table("source_lap laps_gained drift_ms is_doubted", [3, -1, 0, false], [4, 0, 5000, false]),
  });
  expect(rows).toMatchObject(table("lap_number start_ms", [1, 0], [4, 0], [2, 0], [3, -5000]));
});

test("lap_windows: the lap before a lost one has no end, and one beyond the result was never driven", async () => {
  const rows = await run("lap_windows", {
    numbered_laps: raceLaps(
      "source_lap lap_number start_ms",
      [1, 1, 0],
      [2, 2, LAP],
      [3, 4, 3 * LAP],
      [4, 5, 4 * LAP],
    ).map((row) => ({ ...row, has_stray_number: false })),
    entries: [{ laps_credited: 4, last_real_lap: 4 }],
    session_clocks: [CLOCK],
  });
  expect(rows).toMatchObject(
    table(
      "end_ms is_mistimed_lap is_phantom_lap is_placeable",
      [LAP, false, false, true],
      [null, true, false, false],
      [4 * LAP, false, false, true],
      [5 * LAP, false, true, false],
    ),
  );
});

test("line_crossings: the position feed is asked only on a lap that a car ended unseen", async () => {
  const rows = await run("line_crossings", {
    lap_windows: table("driver_number lap_number end_ms", [1, 1, LAP], [1, 2, 2 * LAP], [2, 1, LAP]).map((row) => ({
      ...row,
      is_timed: true,
      is_phantom_lap: false,
      is_placeable: true,
    })),
    entries: [1, 2].map((driver_number) => ({
      driver_number,
      session_kind: "race",
      has_result: true,
      laps_credited: 2,
      grid_position: driver_number,
    })),
    "silver.cleaned_position": table("date position", [new Date(1.5 * LAP), 2], [new Date(2.5 * LAP), 1]),
  });
  expect(rows).toMatchObject(table("cars_unseen feed_position", [null, null], [1, 2], [null, null]));
});

test("running_order: the feed's places stand down to the first that the timed cars deny", async () => {
  const rows = await run("running_order", {
    line_crossings: table(
      "driver_number lap_number end_ms cars_unseen feed_position",
      [1, 1, 2500, null, null],
      [2, 1, 1000, null, null],
      [3, 2, 1000, 1, 1],
      [4, 2, 2000, 1, 3],
      [5, 2, 3000, 1, 6],
    ),
  });
  expect(rows).toMatchObject(
    table(
      "running_position gap_to_leader_s interval_s",
      [2, 1.5, 1.5],
      [1, 0, null],
      [1, 0, null],
      [3, 1, null],
      [null, 2, null],
    ),
  );
});
