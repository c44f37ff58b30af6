import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { expect, test } from "vitest";
import { definePipeline, defineTable } from "../../../index.js";
import { Database } from "../../../lake/duckdb/database.js";
import { startCli } from "../../support/cli.js";
import { folderOf, SHOP, Workshop } from "../api/support.js";
import { fileOf, imported } from "./own-support.js";

test("each column gets the type that all its cells have, and the log says which and why", async () => {
  const { rows, notes, warnings } = await imported(
    fileOf(
      [
        "Code;Price (€m);Valid from;Zip;Fee;Seen;Sold;Count;Short;Phone;Id;Land;Größe %;;Пилот;code;raw;t;Sum",
        "VER;28,5;24.11.2025;01234;5;2025-11-24 14:05;yes;1.000;1/2/25;+447911123456;9007199254740993;NO;1;;Макс;a;1;x;#DIV/0!",
        "NOR;1.030,25;01.12.2025;56789;tbc;2025-11-25 09:00;No;NA;3/4/25;+447911123457;2;NO;2;;Ландо;b;2;y;4",
      ].join("\r\n"),
    ),
  );
  expect(rows).toEqual([
    {
      ...{
        code: "VER",
        price_m: 28.5,
        valid_from: "2025-11-24",
        zip: "01234",
        fee: "5",
        seen: "2025-11-24T14:05:00.000Z",
      },
      ...{ sold: true, count: 1000, short: "1/2/25", phone: "+447911123456", id: "9007199254740993", land: "NO" },
      ...{ grosse_pct: 1, column_15: "Макс", code_2: "a", raw_2: 1, t: "x", sum: null },
    },
    expect.objectContaining({
      price_m: 1030.25,
      valid_from: "2025-12-01",
      fee: "tbc",
      sold: false,
      count: null,
      id: 2,
      sum: 4,
    }),
  ]);
  expect(notes.map((note) => note.trim())).toEqual(
    expect.arrayContaining([
      'price_m ("Price (€m)"): number, decimal comma',
      'valid_from ("Valid from"): date, day first',
      'zip: text, since "01234" is a code',
      'fee: text, since "tbc" is not a number',
      'short: text, since "1/2/25" does not show its century',
    ]),
  );
  expect(warnings).toEqual([expect.stringContaining("#DIV/0!")]);
});

test("amounts in one currency are numbers, and numbers under a header that says date are dates", async () => {
  const csv =
    "usd;eur;mixed;race date;end_date;crowd\n$1,200.5;3,5 €;$1;45985;20251124;45985\n-$2;4 €;€2;45986;20251125;45986";
  expect((await imported(fileOf(csv))).rows).toEqual([
    { usd: 1200.5, eur: 3.5, mixed: "$1", race_date: "2025-11-24", end_date: "2025-11-24", crowd: 45985 },
    { usd: -2, eur: 4, mixed: "€2", race_date: "2025-11-25", end_date: "2025-11-25", crowd: 45986 },
  ]);
});

test("a late cell decides its column, and repeated rows stay, in the file's order", async () => {
  const { rows } = await imported(fileOf(`n,day\n${"7,2025-01-01\n".repeat(30_000)}7.5,2025-02-30\n`));
  expect(rows).toHaveLength(30_001);
  expect([rows[0], rows.at(-1)]).toEqual([
    { n: 7, day: "2025-01-01" },
    { n: 7.5, day: "2025-02-30" },
  ]);
});

test("the same rows in another order are a new version, and the first order is not stored twice", async () => {
  const { lake } = await imported(fileOf("season,code\n1,VER\n2,NOR\n"));
  const codesAfter = async (csv) => (await imported(fileOf(csv), { lake })).rows?.map(({ code }) => code);
  expect(await codesAfter("season,code\n2,NOR\n1,VER\n")).toEqual(["NOR", "VER"]);
  expect(await codesAfter("season,code\n2,NOR\n1,VER\n")).toBeUndefined();
  expect(await codesAfter("season,code\n1,VER\n2,NOR\n")).toEqual(["VER", "NOR"]);
  expect(await lake.rows("select count(*) as n from bronze.mine")).toEqual([{ n: 4 }]);
});

test("a last row of sums is set apart, but a sponsor named Total is not", async () => {
  const sums = await imported(fileOf("id,fee\n1,2.5\n2,4\nTotal,6.5\n"));
  expect(sums.rows).toEqual([
    { id: 1, fee: 2.5 },
    { id: 2, fee: 4 },
  ]);
  expect(await sums.lake.rows("select count(*) as n from silver.quarantine")).toEqual([{ n: 1 }]);
  expect((await imported(fileOf("sponsor,fee\nShell,2\nEsso,4\nTotal,5\n"))).rows).toHaveLength(3);
});

test("Parquet, JSON and SQLite are read too", async () => {
  const folder = folderOf({
    "list.json": '[{"code": "VER", "price": 28.5, "cars": [{"no": 1}]}, {"code": "NOR", "price": 30}]',
    "commented.json": '// Prices\n[{"code": "VER"}]',
    "wrapped.json": '{"count": 1, "data": [{"code": "VER", "price": 28.5}]}',
  });
  const db = await Database.open();
  await db.run(`copy (select '12' as code, 28.5 as price, date '2025-01-02' as day) to '${folder}/a.parquet'`);
  db.close();
  const file = new sqlite.Database(join(folder, "a.db"));
  file.exec("create table a (x); create table Prices (code, price); insert into Prices values ('VER', 28.5)");
  file.close();

  const rowsOf = async (name, read) => (await imported(join(folder, name), { read })).rows;
  expect(await rowsOf("list.json")).toEqual([
    { code: "VER", price: 28.5, cars: '[{"no":1}]' },
    { code: "NOR", price: 30, cars: null },
  ]);
  expect(await rowsOf("wrapped.json")).toEqual([{ code: "VER", price: 28.5 }]);
  expect((await imported(join(folder, "commented.json"))).errors[0]).toContain("Remove what comes before");
  expect(await rowsOf("a.parquet")).toEqual([{ code: "12", price: 28.5, day: "2025-01-02" }]);
  expect(await rowsOf("a.db", { table: "prices" })).toEqual([{ code: "VER", price: 28.5 }]);
  expect((await imported(join(folder, "a.db"))).errors).toEqual([expect.stringContaining('--table: "a", "Prices".')]);
});

test.each([
  ["day\n01/02/2025\n", "mine", /--dates day-first or --dates month-first/],
  ['a,b\n"1,234",x\n', "mine", /--decimal comma or --decimal point/],
  ["a,b\n", "mine", /no rows below its header/],
  [`${"a,".repeat(500)}a\n`, "mine", /limit of 500/],
  ["a\n1\n", "My Prices", /Try --as my_prices/],
  ["a\n1\n", "sales", /has a table bronze.sales already/],
  ["a\n1\n", "runs", /has a table ops.runs already/],
  ["a\n1\n", "quarantine", /has a table silver.quarantine already/],
])("what cannot be a table is refused with the cause: %#", async (csv, as, message) => {
  const result = await new Workshop().run(definePipeline(SHOP), { import: fileOf(csv), as });
  expect(result).toMatchObject({ release: undefined, errors: [expect.stringMatching(message)] });
});

test("a table may be written before its file is there, and follows each version", async () => {
  const lake = new Workshop();
  const pipeline = definePipeline({ name: "bare", tables: [defineTable({ name: "gold.prices", sql: "from prices" })] });
  const bring = (csv) => lake.run(pipeline, { import: fileOf(csv), as: "prices" });
  expect((await bring("price\n1\n")).errors).toEqual([]);
  expect(await bring("price\r\n1\r\n")).toMatchObject({ exitCode: 0, release: undefined });
  await bring("price,note\n1,\n");
  expect(await lake.rows("from gold.prices")).toEqual([{ price: 1, note: null }]);
  expect(await lake.run(pipeline)).toMatchObject({ exitCode: 0, release: undefined });
});

test("the lake remembers each version through rebuild, verify, rollback and vacuum", async () => {
  const lake = new Workshop();
  const f1lake = async (...args) => {
    const { code, stdout, stderr } = await startCli(args, lake.options.env).done;
    expect(code, stderr + stdout).toBe(0);
    return stdout + stderr;
  };
  const FIRST = [1, 2, 3, 4].map((price) => ({ code: "A", price }));
  await f1lake("import", fileOf("code,price\nA,1\nA,2\nA,3\nA,4\n"), "--as", "prices");
  expect(await f1lake("import", fileOf("price,team\nfree,X\n"), "--as", "prices")).toContain("before it had 4 rows");
  expect(await lake.rows("from prices")).toEqual([{ price: "free", team: "X" }]);
  expect(await f1lake("tables", "silver.prices")).toContain('The file\'s column "team"');
  await f1lake("import", fileOf("x\n1\n"), "--as", "later");

  await f1lake("rollback", "1");
  await f1lake("vacuum", "--retain", "0d");
  await f1lake("rebuild");
  expect(await lake.rows("from prices")).toEqual(FIRST);
  await expect(lake.rows("from silver.later")).rejects.toThrow(/later/);
  expect(await f1lake("verify")).not.toContain("warning");

  const taken = await startCli(["import", fileOf("x\n1\n"), "--as", "race_laps"], lake.options.env).done;
  expect(taken).toMatchObject({ code: 2, stderr: expect.stringContaining("--as my_race_laps") });
});
