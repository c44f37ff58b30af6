import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, test } from "vitest";
import yazl from "yazl";
import * as api from "../../../index.js";
import { Database } from "../../../lake/duckdb/database.js";
import { queryLake } from "../../support/cli.js";
import { folderOf, newLake, SALES_CSV, SHOP, sales, salesFile, TOTALS } from "./support.js";

const { defineFileSource, definePipeline, defineTable, formula1, LakeError, runPipeline } = api;
const shop = definePipeline(SHOP);
const files = folderOf({ "sales.csv": SALES_CSV });
const csv = join(files, "sales.csv");
const ROWS = [
  { id: 1, shop: "O'Hare", amount: 10.5, day: "2025-01-31" },
  { id: 2, shop: "O'Hare", amount: 4, day: "2025-02-01" },
  { id: 3, shop: "Zürich", amount: null, day: "2025-02-02" },
  { id: 4, shop: "Zürich", amount: 7.25, day: "2025-02-03" },
];

test("the manual lists exactly what the package exports", () => {
  const page = readFileSync(new URL("../../../docs/declarations.md", import.meta.url), "utf8");
  const table = page.split("## Exports")[1].split("\n## ")[0];
  const listed = [...table.matchAll(/^\| (.+?) \|/gm)].flatMap(([, cell]) => cell.match(/(?<=`)\w+(?=`)/g) ?? []);
  expect(listed.sort()).toEqual(Object.keys(api).sort());
});

describe("every format gives the same Silver", () => {
  const writers = {
    csv: async () => csv,
    json: async () => join(folderOf({ "sales.json": JSON.stringify(ROWS) }), "sales.json"),
    async parquet() {
      const [db, path] = [await Database.open(), join(folderOf({}), "sales.parquet")];
      await db.run(`copy (from '${csv}') to '${path}'`).finally(() => db.close());
      return path;
    },
    async sqlite() {
      const path = join(folderOf({}), "shop.db");
      const db = new sqlite.Database(path);
      db.exec("create table sales (id integer, shop text, amount real, day text); create table staff (name text)");
      for (const row of ROWS) db.run("insert into sales values (?, ?, ?, ?)", Object.values(row));
      db.close();
      return path;
    },
  };
  test.each(Object.keys(writers))("%s", async (format) => {
    const lake = newLake();
    const result = await runPipeline(shop, { ...lake, import: await writers[format]() });
    expect(result).toMatchObject({ exitCode: 0, release: 1, rowsLanded: 4, errors: [] });
    expect(await queryLake(lake.dir, "from silver.sales order by id")).toEqual(ROWS);
  });
});

test("without a file it follows Kaggle, and downloads a version once", async () => {
  const zip = new yazl.ZipFile();
  zip.addBuffer(Buffer.from(SALES_CSV), "2025/sales.csv");
  zip.end();
  const archive = await buffer(zip.outputStream);
  let downloads = 0;
  const server = createServer(({ url }, response) => {
    if (url.includes("/download/")) downloads++;
    response.end(url.includes("/download/") ? archive : JSON.stringify({ currentVersionNumber: 3 }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const lake = newLake({ kaggleUrl: url, openf1Url: url });
  const sources = [defineFileSource({ name: "tills", tables: [salesFile], kaggle: "someone/sales" })];
  const followed = definePipeline({ ...SHOP, sources });
  try {
    expect((await runPipeline(followed, lake)).changedTables).toContain("gold.totals");
    expect(await runPipeline(followed, lake)).toMatchObject({ exitCode: 0, release: undefined, changedTables: [] });
    expect(downloads).toBe(1);
  } finally {
    server.close().closeAllConnections();
  }
  expect((await runPipeline(followed, lake)).exitCode).toBe(75);
});

test("a faulty table is named, and keeps its rows until it is mended", async () => {
  const lake = newLake();
  await runPipeline(shop, { ...lake, import: csv });
  const withSql = (sql) =>
    runPipeline(definePipeline({ ...SHOP, tables: [sales, defineTable({ ...TOTALS, sql })] }), lake);
  const faults = [
    ["selec shop", /gold.totals could not be built: .*syntax error/],
    ["select shop, price as total from silver.sales", /gold.totals could not be built: .*"price" not found/],
    ["select distinct shop from silver.sales", /gold.totals .*total/],
    ["select shop, 1 as total from bronze.sales", /gold.totals could not be built: .*sales does not exist.*inputs/],
    ["select shop, shop as total from silver.sales", /gold.totals could not be built: .*Could not convert/],
    ["select shop, 1 as total from silver.sales", /gold.totals failed the check "one row per shop" on 2 rows/],
    ["select distinct shop, -1 as total from silver.sales", /failed the check "no shop is in the red"/],
  ];
  for (const [sql, message] of faults) {
    expect(await withSql(sql), sql).toMatchObject({
      exitCode: 1,
      changedTables: [],
      errors: [expect.stringMatching(message)],
    });
  }
  expect(await withSql("select shop, max(amount) as total from silver.sales group by shop;")).toMatchObject({
    exitCode: 0,
    changedTables: ["gold.totals"],
  });
  expect(await queryLake(lake.dir, "select total from gold.totals order by shop")).toEqual([
    { total: 10.5 },
    { total: 7.25 },
  ]);
});

test("a missing column is an error in the result, and another pipeline's lake is refused", async () => {
  const lake = newLake();
  const narrow = join(folderOf({ "sales.csv": "id,shop,day\n1,a,2025-01-01\n" }), "sales.csv");
  expect((await runPipeline(shop, { ...lake, import: narrow })).errors).toEqual([
    expect.stringMatching(/bronze.sales needs the column amount/),
  ]);
  await runPipeline(shop, { ...lake, import: csv });
  const refusal = await runPipeline(formula1, lake).catch((error) => error);
  expect(refusal).toBeInstanceOf(LakeError);
  expect(refusal.message).toMatch(/belongs to the pipeline "shop", not "formula1"/);
  await expect(runPipeline("./shop", lake)).rejects.toThrow(/takes a pipeline first/);
});

test("an aborted run lands nothing, and a table that is no longer declared leaves the next release", async () => {
  const lake = newLake();
  const aborted = await runPipeline(shop, { ...lake, import: csv, signal: AbortSignal.abort() });
  expect(aborted).toMatchObject({ exitCode: 75, rowsLanded: 0 });
  const { release } = await runPipeline(shop, { ...lake, import: csv });
  await runPipeline(definePipeline({ ...SHOP, tables: [sales] }), lake);
  await expect(queryLake(lake.dir, "from gold.totals")).rejects.toThrow(/totals does not exist/);
  expect(await queryLake(lake.dir, "from gold.totals", `${release}`)).toHaveLength(2);
});

test("an extension keeps its base's name and adds to its lists", () => {
  const extended = definePipeline({ extends: formula1, sources: SHOP.sources, tables: SHOP.tables });
  expect(extended).toMatchObject({ name: "formula1", beforePublish: formula1.beforePublish });
  expect(extended.tables).toEqual([...formula1.tables, ...SHOP.tables.map((table) => ({ ...table, kind: "user" }))]);
  expect(extended.sources).toEqual([...formula1.sources, ...SHOP.sources]);
});

test.each([
  [undefined, /needs a name/],
  [{ tables: SHOP.tables }, /needs a name/],
  [{ ...SHOP, table: [] }, /no property table\. Choose from/],
  [{ extends: "formula1" }, /extends something that is not a pipeline/],
  [{ ...SHOP, tables: sales }, /needs a list under tables/],
  [{ ...SHOP, tables: [undefined] }, /lists something under tables/],
  [{ ...SHOP, tables: [salesFile] }, /lists bronze.sales under tables/],
  [{ ...SHOP, sources: [salesFile] }, /lists bronze.sales under sources/],
  [{ ...SHOP, sources: [] }, /silver.sales reads bronze.sales, which the pipeline does not have/],
  [{ ...SHOP, tables: [sales, sales] }, /two tables named silver.sales/],
  [{ ...SHOP, sources: [...SHOP.sources, { name: "tills", tables: [] }] }, /two sources named tills/],
  [{ ...SHOP, models: [{ name: "m", table: "gold.total" }] }, /no table gold.total, which the model m/],
  [{ ...SHOP, models: [{ name: "m", table: "gold.totals", algorithm: "magic" }] }, /Model m: algorithm/],
  [{ extends: formula1, models: [{ name: "podium", table: "gold.race_pace" }] }, /taken by a built-in model/],
  [{ ...SHOP, charts: [{ title: "T", kind: "bar", sql: "select 1" }] }, /Chart "T"/],
])("a mistake in the declaration is named: %#", (declaration, message) => {
  expect(() => definePipeline(declaration)).toThrow(message);
});
