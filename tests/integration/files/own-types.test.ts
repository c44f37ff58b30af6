import { join } from "node:path";
import fc from "fast-check";
import sqlite from "node-sqlite3-wasm";
import { expect, test } from "vitest";
import { defineFileSource, defineFileTable, field } from "../../../index.js";
import { scratchDir } from "../../support/scratch.js";
import { bronzeOf, db, recordingIntake } from "../../unit/files/support.js";
import { workbookOf } from "../../unit/files/workbooks.js";
import { fileOf, imported } from "./own-support.js";

/** As pyarrow writes it for the columns n (int64), and s, ms, us and ns (durations in those units). */
const ARROW_SCHEMA =
  "/////zABAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAUAAADIAAAAiAAAAFwAAAAwAAAABAAAAFz///8AAAESEAAAABQAAAAEAAAAAAAAAAIAAABucwAAiv///wAAAwCE////AAABEhAAAAAUAAAABAAAAAAAAAACAAAAdXMAALL///8AAAIArP///wAAARIQAAAAGAAAAAQAAAAAAAAAAgAAAG1zAAAEAAQABAAAANT///8AAAESEAAAABgAAAAEAAAAAAAAAAEAAABzAAYACAAGAAYAAAAAAAAAEAAUAAgABgAHAAwAAAAQABAAAAAAAAECEAAAABwAAAAEAAAAAAAAAAEAAABuAAAACAAMAAgABwAIAAAAAAAAAUAAAAAAAAAA";
const DURATIONS = "select 7::bigint n, -80::bigint s, 81250::bigint ms, 0::bigint us, 81250000001 ns";

async function parquetOf(query, arrowSchema) {
  const path = join(scratchDir(), "laps.parquet");
  await db.run(`copy (${query}) to '${path}' ${arrowSchema ? `(kv_metadata {'ARROW:schema': '${arrowSchema}'})` : ""}`);
  return path;
}

const csvOf = (columns) =>
  fileOf(
    [
      Object.keys(columns),
      ...Object.values(columns)[0].map((_, at) => Object.values(columns).map((cells) => cells[at])),
    ]
      .map((cells) => cells.join(";"))
      .join("\n"),
  );
const typesIn = async (lake) => (await lake.rows("describe silver.mine")).map((column) => column.column_type);

test("a header may be any name that JavaScript's objects have", async () => {
  const { rows } = await imported(fileOf("Constructor,__proto__,toString,valueOf\nAlpha,1,2,3\n"));
  expect(rows).toEqual([{ constructor: "Alpha", __proto___2: 1, tostring: 2, valueof: 3 }]);
});

test("a column with a zone that is not certain stays text", async () => {
  const { rows, notes } = await imported(
    csvOf({
      short: ["2024-07-07 15:00:00 BST", "2024-07-07 14:00:00"],
      named: ["2024-07-07 23:00:00 Asia/Tokyo", "2024-07-07 14:00:00"],
    }),
  );
  expect(rows).toEqual([
    { short: "2024-07-07 15:00:00 BST", named: "2024-07-07T14:00:00.000Z" },
    { short: "2024-07-07 14:00:00", named: "2024-07-07T14:00:00.000Z" },
  ]);
  expect(notes.join()).toContain('"2024-07-07 15:00:00 BST" has a zone that is not certain');
});

test("cells that numbers would change stay text, and what cannot be kept is said", async () => {
  const { rows, notes, warnings } = await imported(
    csvOf({
      version: ["1.10", "1.1"],
      price: ["1.10", "2.5"],
      points: ["25.0", "25"],
      fine: ["0.12345678901234567891", "1"],
      long: ["9007199254740993", "0.5"],
      comma: ["1.234.567.890.123.456,78", "0,5"],
      tiny: ["1e-400", "1"],
      seen: ["2024-07-07 14:00:00.123456789", "2024-07-07 14:00:00"],
    }),
  );
  expect(rows[0]).toEqual({
    ...{ version: "1.10", price: 1.1, points: 25, fine: "0.12345678901234567891", long: "9007199254740993" },
    ...{ comma: "1.234.567.890.123.456,78", tiny: "1e-400", seen: "2024-07-07T14:00:00.123456Z" },
  });
  expect(notes.join()).toContain('version: text, since "1.10" and "1.1" are the same number');
  expect(warnings).toEqual([expect.stringContaining("finer than the microsecond")]);
});

test("any double is a number, in however many digits a program prints it", async () => {
  const values = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 200 });
  const { rows } = await imported(
    csvOf({
      shortest: values.map((value) => value.toExponential()),
      c: values.map((value) => value.toPrecision(17)),
      numpy: values.map((value) => value.toExponential(18)),
    }),
  );
  expect(rows).toEqual(values.map((value) => value + 0).map((value) => ({ shortest: value, c: value, numpy: value })));
});

test("JSON, SQLite and a workbook keep text as text and numbers as numbers", async () => {
  const [header, cells] = [
    ["code", "flag", "day", "ratio", "end_date", "local"],
    ["12", "true", "2024-07-07", 1.234, 45985, "28,5"],
  ];
  const row = Object.fromEntries(header.map((name, at) => [name, cells[at]]));
  const database = join(scratchDir(), "a.db");
  const file = new sqlite.Database(database);
  file.exec(`create table a (${header})`);
  file.run("insert into a values (?, ?, ?, ?, ?, ?)", cells);
  file.close();
  const book = fileOf(await workbookOf({ a: [[2024], [null], header, cells] }), "a.xlsx");
  for (const path of [fileOf(JSON.stringify([row]), "a.json"), database, book]) {
    const { rows, lake } = await imported(path, { read: { decimal: "comma" } });
    expect(rows, path).toEqual([row]);
    expect(await typesIn(lake)).toEqual(["VARCHAR", "VARCHAR", "DATE", "DOUBLE", "BIGINT", "VARCHAR"]);
  }
});

test("a column that stays text still shows how the file writes numbers", async () => {
  const book = await workbookOf({
    a: [
      ["points", "lap"],
      ["1.250", "81,25"],
      [18, "79,5"],
    ],
  });
  expect((await imported(fileOf(book, "a.xlsx"))).rows[0]).toEqual({ points: 1250, lap: "81,25" });
});

test("a JSON number keeps all its digits, and text beside it is untouched", async () => {
  const [fine, big] = ["-0.12345678901234567891", "123456789012345678901"];
  const json = `[{"fine":${fine},"big":${big},"id":9007199254740993,"sum":0.30000000000000004,"note":"\\" ${fine}"}]`;
  expect((await imported(fileOf(json, "a.json"))).rows).toEqual([
    { fine, big, id: "9007199254740993", sum: 0.1 + 0.2, note: `" ${fine}` },
  ]);
});

test("Parquet's types hold, also where no cell shows them", async () => {
  const { rows, lake } = await imported(
    await parquetOf(`select 20090329 race_date, 1720360800123456789 id, 2::double whole, null::double gap,
      null::date due, 1.50 fee, 12345678901234567.89 budget, '2024-07-07' as label`),
  );
  expect(rows).toEqual([
    {
      ...{ race_date: 20090329, id: "1720360800123456789", whole: 2, gap: null },
      ...{ due: null, fee: 1.5, budget: "12345678901234567.89", label: "2024-07-07" },
    },
  ]);
  expect((await typesIn(lake)).join()).toBe("BIGINT,BIGINT,DOUBLE,DOUBLE,DATE,DOUBLE,VARCHAR,VARCHAR");
});

test("a Parquet duration is in seconds, in a user's file and in a declared one", async () => {
  const path = await parquetOf(DURATIONS, ARROW_SCHEMA);
  const { rows, notes } = await imported(path);
  expect(rows).toEqual([{ n: 7, s: -80, ms: 81.25, us: 0, ns: 81.250000001 }]);
  expect(notes.join()).toContain("ns: number in seconds");

  const fields = { ms: field.integer("A count."), ns: field.duration("A lap.") };
  const tables = [defineFileTable({ name: "bronze.laps", description: "Laps.", file: "laps", fields })];
  const intake = recordingIntake();
  await defineFileSource({ name: "laps", tables }).import(intake, path);
  expect(await bronzeOf(intake.parcels[0])).toMatchObject([{ ms: "81250", ns: "81.250000001" }]);

  expect((await imported(await parquetOf(DURATIONS, "AAAA"))).errors[0]).toContain("Arrow schema");
});

test("a table that has a column as numbers keeps it so, and the import says what that costs", async () => {
  const { lake } = await imported(csvOf({ points: [1], lap: [81.2], ns: [1] }));
  const next = (path) => imported(path, { lake });

  const merged = await next(csvOf({ points: [1, 2], lap: ["81.20", "81.2"], ns: [1, 2] }));
  expect(merged.rows.map(({ lap }) => lap)).toEqual([81.2, 81.2]);
  expect(merged.warnings).toEqual([expect.stringContaining('"81.20" and "81.2" are the same number')]);

  const quoted = '[{"points": "25", "lap": "1.10", "ns": 1}, {"points": "18", "lap": "1.1", "ns": 1}]';
  expect((await next(fileOf(quoted, "a.json"))).rows[0]).toEqual({ points: 25, lap: "1.10", ns: 1 });

  const counted = await next(await parquetOf(DURATIONS, ARROW_SCHEMA));
  expect(counted.rows).toMatchObject([{ ms: 81.25, ns: 81250000001 }]);
  expect(counted.notes.join()).toContain("ns: whole number in nanoseconds");
});
