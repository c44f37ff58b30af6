// The bundled drawing code, given rows without a lake.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { pictureOf } from "../../../dist/jobs/steps/picture.js";
import { formula1Style } from "../../../dist/report/formula1/charts/style.js";
import { readSvg } from "./svg.js";

const reader = { manifest: {}, release: { tables: {} } };
const pipeline = { sources: [], tables: [], chartStyle: async () => formula1Style };

function picture(columns, rows, fields = {}, format = "svg", warn = undefined) {
  const query = { sql: "", names: Object.keys(columns), types: Object.values(columns), rows, tables: [] };
  return pictureOf(reader, pipeline, query, fields, format, warn);
}
const draw = async (...args) => readSvg(await picture(...args));
const yOf = (text) => Number(/,([\d.]+)\)/.exec(text.getAttribute("transform"))[1]);

test("a line breaks at a null, and a value between two gaps is a dot", async () => {
  const rows = [83.4, 84, null, 85, null, 86, 87.5].map((time, at) => [at + 1, time]).reverse();
  const { all, texts } = await draw({ lap: "INTEGER", lap_duration_s: "DOUBLE" }, rows, { kind: "line" });
  expect(all('[aria-label="line"] path')).toHaveLength(3);
  expect(all("circle")).toHaveLength(1);
  expect(texts("y-axis tick label")).toEqual(expect.arrayContaining(["1:24.0", "1:27.0"]));
  expect(texts()[0]).toBe("Lap duration by lap");
});

test.each([
  [[1, 2, 3, 4, 9, 10, 11, 12], 2],
  [[1, 2, 5, 10, 20, 50], 1],
])("a line along %j has %i strokes", async (laps, strokes) => {
  const { all } = await draw(
    { lap: "INTEGER", n: "INTEGER" },
    laps.map((lap) => [lap, lap]),
    { kind: "line" },
  );
  expect(all('[aria-label="line"] path')).toHaveLength(strokes);
});

test.each([
  [
    [68, 129],
    ["1:10.0", "1:40.0"],
  ],
  [
    [60, 3000],
    ["1:40", "3:20", "8:20"],
  ],
])("a logarithmic scale from %j is labelled", async (times, labels) => {
  const rows = times.map((time, at) => [at, time]);
  const { texts } = await draw({ lap: "INTEGER", lap_time_s: "DOUBLE" }, rows, { logScale: true });
  expect(texts("y-axis tick label")).toEqual(expect.arrayContaining(labels));
});

test("first place is on top", async () => {
  const { all } = await draw({ lap: "INTEGER", position: "INTEGER" }, [
    [1, 4],
    [2, 2],
    [3, 3],
  ]);
  const ticks = all('[aria-label="y-axis tick label"] text').sort((a, b) => yOf(a) - yOf(b));
  expect(ticks.map((tick) => tick.textContent)).toEqual(["1", "2", "3", "4"]);
});

test("a race's length is marked in round minutes, and dates in days", async () => {
  const rows = [
    ["2024-02-28", 5_000_000],
    ["2024-03-01", 8_600_000],
  ];
  const { texts } = await draw({ day: "DATE", race_time_ms: "BIGINT" }, rows);
  expect(texts("y-axis tick label")).toEqual([
    "1:20:00",
    "1:30:00",
    "1:40:00",
    "1:50:00",
    "2:00:00",
    "2:10:00",
    "2:20:00",
    "2:30:00",
  ]);
  expect(texts("x-axis tick label")).toEqual(["28 Feb2024", "29 Feb", "1 Mar"]);
});

test("compounds have their colours, and a null is named", async () => {
  const { all, texts } = await draw({ tyre: "VARCHAR", laps: "INTEGER" }, [
    ["Soft", 3],
    ["wet", 2],
    ["MEDIUM", 2],
    [null, 1],
  ]);
  expect(all('[aria-label="bar"] rect').map((bar) => bar.getAttribute("fill"))).toEqual([
    "#d93a35",
    "#2f6fd0",
    "#f2c94c",
    "#8a919c",
  ]);
  expect(texts("y-axis tick label")).toEqual(["Soft", "wet", "MEDIUM", "Unknown"]);
});

test("text stays text, and long names stay unlike each other", async () => {
  const long = "A very long name ".repeat(20);
  const names = ['<script>"&amp;', "Räikkönen\u0007\n\u202eKimi", "var(--ink)", `${long}one`, `${long}two`];
  const rows = names.map((name) => [name, 1]);
  const args = [{ name: "VARCHAR", n: "INTEGER" }, rows, { title: "</title><b>", description: long }];
  const { all, texts } = await draw(...args);
  expect(texts("y-axis tick label")).toEqual([
    names[0],
    "Räikkönen Kimi",
    names[2],
    expect.stringMatching(/….*one$/),
    expect.stringMatching(/….*two$/),
  ]);
  expect([all("script, b").length, texts()[0], texts().slice(1, 5).join(" ")]).toEqual([0, "</title><b>", long.trim()]);
  // The renderer refuses XML that is not well formed.
  expect((await picture(...args, "png")).readUInt32BE(16)).toBe(1600);
});

test("a PNG's text is drawn, with a warning for letters that the font lacks", async () => {
  const warn = vi.fn();
  const titled = (title) => picture({ a: "VARCHAR" }, [["x"]], { title }, "png", warn);
  expect((await titled("Pérez")).equals(await titled("Perez"))).toBe(false);
  expect(warn).not.toHaveBeenCalled();
  await titled("角田");
  expect(warn.mock.calls).toEqual([[expect.stringContaining("lacks 角 田")]]);
});

test("a table aligns its decimals, and leaves keys and years without a separator", async () => {
  const columns = { season: "INTEGER", session_key: "INTEGER", points: "DOUBLE", q1_ms: "INTEGER", at: "TIMESTAMP" };
  const { texts } = await draw(columns, [
    [2021, 9839, 1395.5, 59_999, "2021-12-12T13:00:00.000Z"],
    [2021, 9840, 8, null, null],
  ]);
  expect(texts().slice(0, 15).join("|")).toBe(
    "Season|2021|2021|Session key|9839|9840|Points|1,395.5|8.0|Q1|0:59.999|–|At|2021-12-12 13:00 UTC|–",
  );
});

test("a line with two values at one place is warned of", async () => {
  const warn = vi.fn();
  await picture(
    { a: "INTEGER", b: "INTEGER" },
    [
      [1, 1],
      [1, 2],
    ],
    { kind: "line" },
    "svg",
    warn,
  );
  expect(warn.mock.calls).toEqual([[expect.stringContaining("several rows for one a")]]);
});

const many = (count) => Array.from({ length: count }, (_, at) => [`n${at}`, at]);
test.each([
  [[], {}, "gives no rows"],
  [[["a", null]], {}, "no row has a value for n"],
  [[["a", -1]], { logScale: true }, "logarithmic"],
  [many(101), {}, "at most 100 names"],
  [many(101), { kind: "table" }, "at most 100 rows"],
  [many(1001), { x: "name" }, "at most 1,000 rows"],
  [many(2), { y: "mood" }, "no column mood, only name, n"],
  [many(2), { kind: "line", y: "name" }, "y must be a column of numbers"],
  [many(2), { kind: "heatmap" }, "needs the columns x and y"],
])("what cannot be drawn is refused (%#)", async (rows, fields, message) => {
  await expect(picture({ name: "VARCHAR", n: "INTEGER" }, rows, fields)).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(message),
  });
});

const VALUES = {
  VARCHAR: fc.oneof(fc.constantFrom("a", "b", "", "1", "red", "2025-01-01"), fc.string({ unit: "binary" })),
  BOOLEAN: fc.boolean(),
  INTEGER: fc.oneof(fc.integer({ min: 0, max: 20 }), fc.integer()),
  DOUBLE: fc.oneof(fc.double({ min: 60, max: 9000, noNaN: true }), fc.float({ noNaN: true, noDefaultInfinity: true })),
  DATE: fc.integer({ min: -9000, max: 20_000 }).map((day) => new Date(day * 86_400_000).toISOString().slice(0, 10)),
  TIMESTAMP: fc.integer({ min: 0 }).map((time) => new Date(time).toISOString()),
};

test("any rows give a sound picture or a refusal", async () => {
  const warned = vi.spyOn(console, "warn");
  const types = fc.array(fc.constantFrom(...Object.keys(VALUES)), { minLength: 2, maxLength: 3 });
  const results = types.chain((each) =>
    fc.tuple(fc.constant(each), fc.array(fc.tuple(...each.map((type) => fc.option(VALUES[type]))), { maxLength: 8 })),
  );
  const names = fc.shuffledSubarray(["a", "b", "position", "lap_time_s"], { minLength: 3 });
  const fields = fc.record({
    kind: fc.constantFrom(undefined, "bar", "line", "dots", "heatmap", "table"),
    logScale: fc.constantFrom(false, false, true),
  });
  let drawn = 0;
  await fc.assert(
    fc.asyncProperty(results, names, fields, async ([types, rows], names, fields) => {
      const columns = Object.fromEntries(types.map((type, at) => [names[at], type]));
      const svg = await picture(columns, rows, fields).catch((error) =>
        error.exitCode === 2 ? "" : Promise.reject(error),
      );
      drawn += svg ? 1 : 0;
      expect(String(svg)).not.toMatch(/NaN|undefined|Infinity|var\(--|(width|height)="-|[^\P{Cc}\n]/u);
      expect(warned).not.toHaveBeenCalled();
    }),
    { seed: 7, numRuns: 150 },
  );
  expect(drawn).toBeGreaterThan(50);
});
