import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FitWatch, selectConformingRows } from "../../../bronze/openf1/conforming-rows.js";
import { selectTypedRows } from "../../../bronze/openf1/typed-rows.js";
import { Database } from "../../../lake/duckdb/database.js";
import { scratchDir } from "../../support/scratch.js";
import { answering, reply, startLake } from "./harness.js";

const KINDS = ["integer", "number", "text", "boolean", "instant", "integer list", "mixed"];
const fields = KINDS.map((kind) => ({ name: kind.replace(" ", "_"), kind }));
const RACE = { sessions: [2025017], force: true };
const changing = (wanted, change) => (endpoint, _key, rows) => (endpoint === wanted ? rows.map(change) : rows);
const without =
  (field) =>
  ({ [field]: _, ...row }) =>
    row;

test("a missing required field or a changed type stops the source by name, and the last release stands", async () => {
  const lake = await startLake();
  await lake.backfill(RACE);
  const cases = [
    ["laps", without("lap_duration"), /laps for 2025 .*the required field lap_duration is missing/],
    ["laps", without("session_key"), /the required field session_key is missing/],
    [
      "laps",
      (row) => ({ ...row, lap_duration: String(row.lap_duration) }),
      /lap_duration should be a number but has values such as "/,
    ],
    ["laps", (row) => ({ ...row, lap_number: row.lap_number + 0.5 }), /lap_number should be a whole number/],
    ["weather", (row) => ({ ...row, date: "yesterday" }), /date should be a date and time/],
  ];
  for (const [endpoint, change, message] of cases) {
    lake.server.intercept = answering(
      new RegExp(`/${endpoint}\\?`),
      reply(200, lake.server.rows(endpoint, 2025017).map(change)),
    );
    const result = await lake.backfill(RACE);
    expect(result).toMatchObject({ exitCode: 1, release: undefined, errors: [expect.stringMatching(message)] });
    const saved = /saved as (\S+)\. /.exec(result.errors[0])[1];
    expect(JSON.parse(readFileSync(saved, "utf8"))).toHaveLength(lake.server.rows(endpoint, 2025017).length);
  }
  expect(await lake.rows("select field, kind from ops.drift order by seen_at limit 1")).toEqual([
    { field: "lap_duration", kind: "missing field" },
  ]);

  lake.server.intercept = answering(
    /\/sessions\?/,
    reply(200, lake.server.rows("sessions").map(without("session_name"))),
  );
  expect((await lake.backfill(RACE)).errors[0]).toMatch(/the required field session_name is missing/);
  lake.server.intercept = answering(/\/laps\?/, reply(200, '[{"a": [{"b": 1}]'));
  expect(await lake.backfill(RACE)).toMatchObject({
    exitCode: 75,
    release: undefined,
    errors: [expect.stringContaining("is not valid JSON")],
  });
});

test("a meeting's reply without session keys leaves none of its sessions marked as empty", async () => {
  const lake = await startLake();
  lake.server.intercept = answering(
    /\/laps\?/,
    reply(200, lake.server.rows("laps", "meeting_key=202501").map(without("session_key"))),
  );
  expect((await lake.backfill({ meetings: [202501] })).errors).toEqual([
    expect.stringMatching(/and 1 more: the required field session_key/),
  ]);
  expect(await lake.count("bronze.loads where slice <> '2025'")).toBe(0);
});

test("a new field is kept and reported; a missing optional one is null; lost values count as shrinking", async () => {
  const lake = await startLake();
  await lake.backfill(RACE);
  const laps = lake.server.rows("laps", 2025017).length;
  lake.server.revise = changing("laps", (row) => ({
    ...without("st_speed")(row),
    tyre_temp: 91.5,
    note: "it's",
    "odd name": [1],
    load_id: 7,
  }));
  expect((await lake.backfill(RACE)).errors).toEqual([]);
  expect(await lake.rows("select distinct tyre_temp, note, unparsed from bronze.raw_laps order by 1")).toEqual([
    { tyre_temp: 91.5, note: "it's", unparsed: '{"odd name":[1],"load_id":7}' },
    { tyre_temp: null, note: null, unparsed: null },
  ]);
  expect(await lake.count("silver.cleaned_laps where st_speed_kph is null")).toBe(laps);
  expect(await lake.count("ops.drift where kind = 'new field'")).toBe(4);
  expect(lake.logged.join()).toContain("new field, tyre_temp");
  expect((await lake.backfill(RACE)).release).toBeUndefined();

  lake.server.revise = changing("laps", (row) => ({ ...row, lap_duration: null }));
  expect((await lake.backfill(RACE)).errors).toEqual([
    expect.stringContaining("0 values of lap_duration where the lake has"),
  ]);
  expect(await lake.count("silver.cleaned_laps where lap_duration_s is not null")).toBeGreaterThan(0);
  await lake.backfill({ sessions: [2025017], acceptShrunk: true });
  expect(await lake.count("silver.cleaned_laps where lap_duration_s is not null")).toBe(0);
});

test("a few bad rows go to quarantine with their reasons, and leave it when they are corrected", async () => {
  const lake = await startLake();
  const rows = lake.server.rows("laps", 2025017);
  const bad = [
    { ...rows[0], lap_number: "two" },
    { ...rows[1], driver_number: null },
    { ...rows[2], session_key: null },
  ];
  lake.server.intercept = answering(/\/laps\?/, reply(200, [...bad, rows[3], ...rows.slice(3)]));
  expect((await lake.backfill(RACE)).errors).toEqual([]);
  const quarantined = await lake.rows("from silver.quarantine order by reason");
  expect(quarantined.map(({ reason }) => reason)).toEqual([
    "driver_number is missing",
    "lap_number is not a whole number",
    "session_key is missing",
  ]);
  expect(JSON.parse(quarantined[1].source_row).unparsed).toBe('{"lap_number":"two"}');
  expect([await lake.count("bronze.raw_laps"), await lake.count("silver.cleaned_laps")]).toEqual([
    rows.length + 1,
    rows.length - 3,
  ]);

  lake.server.intercept = () => false;
  await lake.backfill(RACE);
  expect([await lake.count("silver.quarantine"), await lake.count("silver.cleaned_laps")]).toEqual([0, rows.length]);
});

function fitOf(text, chunkBytes = Infinity, expected = fields) {
  const watch = new FitWatch(expected);
  for (let at = 0; at < text.length; at += chunkBytes) watch.read(Buffer.from(text).subarray(at, at + chunkBytes));
  return watch.fit;
}

test("a reply is full only with a value for each required field, and a long misfit is given up at once", () => {
  const two = fields.slice(0, 2);
  expect(fitOf('[{"integer": 1, "number": null}, {"number": 2.5}]', 3, two)).toBe("full");
  expect(fitOf('[{"integer": 1, "number":  null}]', 3, two)).toBe("plain");
  expect(fitOf(JSON.stringify([{ integer_list: [...Array(500).fill(2048), "x"] }]))).toBe("odd");
});

test("the quick reader takes only replies that it reads exactly as the careful one does", async () => {
  const cell = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(
      null,
      7,
      -1.25,
      2 ** 31,
      "12",
      '"}, {',
      true,
      [1, null],
      [1.5, "+1 LAP"],
      "2025-03-16T04:23:12.761000+00:00",
    ),
  );
  const name = fc.constantFrom(...fields.map((field) => field.name), "other");
  const db = await Database.open();
  const folder = scratchDir();
  let taken = 0;
  for (const [at, row] of fc.sample(fc.dictionary(name, cell, { maxKeys: 2 }), { seed: 9, numRuns: 250 }).entries()) {
    const path = join(folder, `${at}.json`);
    writeFileSync(path, JSON.stringify([{ integer: 1 }, row], null, at % 2));
    const text = readFileSync(path);
    expect(fitOf(text, 1 + (at % 7))).toBe(fitOf(text));
    if (fitOf(text) === "odd") continue;
    taken++;
    expect(await db.rows(selectConformingRows([path], fields))).toEqual(await db.rows(selectTypedRows([path], fields)));
  }
  db.close();
  expect(taken).toBeGreaterThan(15);
});

test("any JSON value in any field can be read back from its Bronze row", async () => {
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.integer(),
    fc.array(fc.option(fc.integer({ min: -9999, max: 9999 }))),
    fc.constantFrom(
      "12",
      "true",
      1.5,
      2 ** 31,
      "2025-03-16T04:23:12.761000+00:00",
      "2025-03-16T04:23:12",
      'a "b" \\ é',
    ),
  );
  const rows = fc.sample(fc.dictionary(fc.constantFrom(...fields.map(({ name }) => name), "other"), value), {
    seed: 7,
    numRuns: 1500,
  });
  const path = join(scratchDir(), "rows.json");
  writeFileSync(path, JSON.stringify(rows));
  const db = await Database.open();
  const stored = await db.rows(selectTypedRows([path], fields)).finally(() => db.close());

  const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, each]) => each !== null));
  const restored = stored.map(({ reply_index: _, unparsed, mixed, ...row }) =>
    filled({ ...row, mixed: JSON.parse(mixed), ...JSON.parse(unparsed) }),
  );
  expect(restored).toEqual(JSON.parse(JSON.stringify(rows.map(filled))));
  for (const { name } of fields)
    expect(
      stored.some((row) => row[name] !== null),
      name,
    ).toBe(true);
});
