import { expect, test } from "vitest";
import { compareLaps } from "../../../report/formula1/comparison/compare-laps.js";
import { comparisonPage, comparisonPicture } from "../../../report/formula1/comparison/files.js";
import { summarise } from "../../../report/formula1/comparison/summary.js";
import { buildTables } from "../../support/build-table.js";
import { tablesIn } from "../../support/tables.js";
import { drive, inputsOf, LENGTH_M, lapOf } from "./circuit.js";

const SLOW = 0.15;
const [timeAt, slowTimeAt] = [lapOf(0).timeAt, lapOf(SLOW).timeAt];
const later = (lap, ms) => Object.assign(lap, { started_at: new Date(Date.parse(lap.started_at) + ms).toISOString() });
const during = (lap, from, to) => (sample) => sample.lap_number === lap && sample.at >= from && sample.at < to;
const noSectors = { sector_1_s: null, sector_2_s: null, sector_3_s: null };

const [sound, slower, misdated] = [drive(1, 1, [0]), drive(1, 2, [SLOW]), drive(1, 3, [0])];
later(misdated.laps[0], 200);
misdated.fixes = [];
slower.fixes = slower.fixes.filter((fix) => !during(1, 5, 9)(fix));
for (const { row } of slower.fixes.filter(during(1, 30, 34))) Object.assign(row, { x: 0, y: 0 });

const faulty = drive(1, 4, Array(10).fill(0));
faulty.samples = faulty.samples.filter((sample) => !during(1, 20, 21.6)(sample) && !during(10, 40, 99)(sample));
for (const { row } of faulty.samples.filter(during(2, 20.5, 22.6))) Object.assign(row, { speed_kph: 280, rpm: 1 });
for (const { row } of faulty.samples.filter(during(3, 3, 40))) row.speed_kph = Math.round(row.speed_kph * 1.05);
Object.assign(faulty.laps[3], noSectors);
Object.assign(faulty.laps[4], { sector_1_s: faulty.laps[4].sector_1_s + 3, sector_2_s: faulty.laps[4].sector_2_s - 3 });
Object.assign(faulty.laps[5], { sector_2_s: null });
Object.assign(faulty.laps[6], { is_clean_lap: false });
Object.assign(faulty.laps[7], { is_first_lap: true, is_clean_lap: false });

const untidy = drive(1, 5, [0.1, 0.05, 0]);
for (const lap of untidy.laps) Object.assign(lap, { is_clean_lap: false, is_legal_lap: lap.lap_number < 3 });

const parked = drive(1, 6, [0]);
for (const { row } of parked.samples.filter(
  ({ lap_number, at }) => lap_number === 2 || (lap_number === 1 && at > timeAt(LENGTH_M) - 0.3),
))
  row.speed_kph = 0;
parked.laps[0].is_clean_lap = false;

const stuck = drive(1, 7, [0]);
const held = stuck.samples.filter(during(1, 8, 15)).map(({ row }) => row);
const heldKph = Math.round(held.reduce((sum, row) => sum + row.speed_kph, 0) / held.length);
for (const row of held) row.speed_kph = heldKph;
stuck.laps[0].is_clean_lap = false;

const starter = drive(1, 8, [0]);
Object.assign(starter.laps[0], { is_first_lap: true, is_clean_lap: false });

const unsectored = [drive(2, 1, [0]), drive(2, 2, [SLOW])];
for (const { laps } of unsectored) Object.assign(laps[0], noSectors);

const racer = drive(3, 1, Array(7).fill(0), "race");
for (const [at, lap] of racer.laps.entries()) later(lap, at % 2 ? 150 : -150);

const cars = [sound, slower, misdated, faulty, untidy, parked, stuck, starter, ...unsectored, racer];
const built = await buildTables(tablesIn("gold/telemetry"), inputsOf(cars));
const rowsOf = (table, session, car, lap) =>
  built[`gold.${table}`].filter(
    (row) => row.session_key === session && row.driver_number === car && (!lap || row.lap_number === lap),
  );
const trace = (car, lap = 1, session = 1) => rowsOf("lap_traces", session, car, lap);
const tracedLaps = (car) => [...new Set(rowsOf("lap_traces", 1, car).map((row) => row.lap_number))];
const atLine = (points, sector) => points.findLast((point) => point.sector === sector).elapsed_s;
const worstGap = (first, second, truth = () => 0) =>
  Math.max(...first.map((point, at) => Math.abs(second[at].elapsed_s - point.elapsed_s - truth(point.distance_m))));
const trueLoss = (metres) => slowTimeAt(metres) - timeAt(metres);

test("laps share their points, about 10 m apart from line to line", () => {
  const distances = trace(1).map((point) => point.distance_m);
  expect(trace(2).map((point) => point.distance_m)).toEqual(distances);
  expect(distances).toHaveLength(201);
  expect(distances[0]).toBe(0);
  expect(Math.abs(distances.at(-1) - LENGTH_M)).toBeLessThan(3);
});

test("a lap is at its official times on the three lines, though a sector time is missing", () => {
  for (const [points, lap] of [
    [trace(2), slower.laps[0]],
    [trace(3), misdated.laps[0]],
    [trace(4, 6), faulty.laps[5]],
  ]) {
    expect([atLine(points, 1), atLine(points, 3)]).toEqual([lap.sector_1_s, lap.lap_duration_s]);
    expect(atLine(points, 2)).toBeCloseTo(lap.lap_duration_s - lap.sector_3_s, 6);
    expect(points[0].has_sector_times).toBe(true);
  }
});

test("the time is lost where it was lost, with or without sector times", () => {
  expect(trueLoss(LENGTH_M)).toBeGreaterThan(0.7);
  expect(worstGap(trace(1), trace(2), trueLoss)).toBeLessThan(0.06);
  expect(worstGap(trace(1, 1, 2), trace(2, 1, 2), trueLoss)).toBeLessThan(0.06);
  expect(trace(1, 1, 2)[50]).toMatchObject({ sector: null, has_sector_times: false });
});

test("a start that is dated 0.2 s late shows no gap, and a race's jittery starts about half of theirs", () => {
  expect(worstGap(trace(1), trace(3))).toBeLessThan(0.05);
  // Starts 0.3 s apart at 80 m/s would show as 0.7 s at the 24 m/s of a corner.
  expect(worstGap(trace(1, 3, 3), trace(1, 4, 3))).toBeLessThan(0.4);
});

test("a wrong or missing sector time pins nothing, and is marked", () => {
  for (const lap of [4, 5]) {
    expect(trace(4, lap)[0].has_sector_times).toBe(false);
    expect(worstGap(trace(1), trace(4, lap))).toBeLessThan(0.05);
  }
});

test("speed, pedals and place are those of the point, and a place that is not known is null", () => {
  const [braking, apex, exit] = [25, 50, 75].map((at) => trace(1)[at]);
  expect([braking, exit]).toMatchObject([
    { is_braking: true, throttle_pct: 0, y: 7 },
    { is_braking: false, throttle_pct: 100 },
  ]);
  expect(Math.abs(apex.speed_kph - 24 * 3.6)).toBeLessThan(1.5);
  expect(Math.abs(exit.x / 10 - exit.distance_m)).toBeLessThan(6);
  expect(trace(3).filter((point) => point.x !== null)).toEqual([]);
  const placeAt = (seconds) => trace(2).find((point) => point.elapsed_s > seconds).y;
  expect([3, 7, 20, 32].map(placeAt)).toEqual([7, null, 7, null]);
});

test("a hole, a freeze, a stop, a wrong length or a lost end leaves the lap out, with a doubt", () => {
  expect([4, 6, 7].map(tracedLaps)).toEqual([[4, 5, 6, 9], [], []]);
  expect(built.doubts.map(({ doubt }) => doubt)).toEqual([expect.stringMatching(/of car 4 .* 4 clean laps/)]);
});

test("a driver with no clean lap has the best legal one, unless it began on the grid", () => {
  expect([5, 8].map(tracedLaps)).toEqual([[2], []]);
  expect(trace(5, 2)[0].is_clean_lap).toBe(false);
});

test("each raw sample of a lap has its number, once", () => {
  const numbered = rowsOf("lap_samples", 1, 4);
  const expected = faulty.samples.filter(({ lap_number }) => lap_number >= 1 && lap_number <= 10);
  expect(numbered.map((row) => row.lap_number)).toEqual(expected.map((sample) => sample.lap_number));
  expect(numbered[200].elapsed_s).toBeCloseTo(expected[200].at, 2);
  // These laps overlap by their stated times.
  const dates = rowsOf("lap_samples", 3, 1).map((row) => row.date);
  expect(new Set(dates).size).toBe(dates.length);
});

test("mini-sectors add up to the lap, and name the fastest of the session", () => {
  const parts = rowsOf("mini_sectors", 2, 2);
  expect(parts.reduce((sum, part) => sum + part.duration_s, 0)).toBeCloseTo(slower.laps[0].lap_duration_s, 6);
  const corner = parts.find((part) => part.from_m < 1490 && part.to_m > 1490);
  expect(corner).toMatchObject({ mini_sector: 19, is_fastest: false, fastest_driver_code: "D01" });
  expect(corner.gap_to_fastest_s).toBeCloseTo(trueLoss(corner.to_m) - trueLoss(corner.from_m), 1);
  expect(built["gold.mini_sectors"].filter((part) => part.is_fastest)).toHaveLength(3 * 25);
});

const asTraced = ({ laps: [lap] }, more = {}) => ({ ...lap, has_sector_times: true, untraced_best_s: null, ...more });

test("a comparison finds the braking zones, with or without a brake signal, and its losses add up", () => {
  const blind = (points) => points.map((point) => ({ ...point, is_braking: null }));
  for (const traces of [[trace(1), trace(2)], [trace(1), trace(2)].map(blind)]) {
    const comparison = compareLaps([asTraced(sound), asTraced(slower)], traces);
    const gap = slower.laps[0].lap_duration_s - sound.laps[0].lap_duration_s;
    for (const parts of [comparison.zones, comparison.sectors, comparison.miniSectors]) {
      expect(parts.reduce((sum, part) => sum + part.loss_s, 0)).toBeCloseTo(gap, 6);
    }
    const { verdict, tables } = summarise(comparison);
    expect(verdict).toBe(`D02 is ${gap.toFixed(3)} s slower than D01.`);
    const [, , firstMin, secondMin, loss] = tables[1].rows.at(-1);
    expect([firstMin, secondMin, loss].map(Number)).toEqual([
      expect.closeTo(86.4, -0.5),
      expect.closeTo(73.4, -0.5),
      expect.closeTo(gap, 1),
    ]);
    expect(tables[1].rows.filter(([name]) => name !== "Start")).toHaveLength(2);
  }
});

test("a page or picture keeps the sources' text as text, with or without a map", () => {
  const hostile = '</title><script>alert(1)</script> & "\u0001';
  const laps = [
    asTraced(sound, { driver_name: hostile, driver_code: hostile }),
    asTraced(slower, { untraced_best_s: 40 }),
  ];
  for (const draw of [comparisonPage, comparisonPicture]) {
    const [mapped, bare] = [trace(1), trace(3)].map((points) =>
      draw(compareLaps(laps, [points, trace(3)]), { title: hostile, credit: "" }),
    );
    expect([mapped, bare].map((file) => file.includes('class="circuit"'))).toEqual([true, false]);
    for (const sign of ["<script", "NaN", "undefined", "\u0001"]) expect(mapped + bare).not.toContain(sign);
    expect(bare).toContain("best lap, 0:40.000, has no trace");
  }
});
