import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Database } from "../../../dist/lake/duckdb/database.js";
import { tablesRead } from "../../../dist/lake/read/tables-read.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";

const db = await Database.open();
afterAll(() => db.close());
const TABLES = ["gold.laps", "gold.stints", "silver.stints", "silver.drivers"];

test.each([
  ["select count(*) as stints, 'drivers' from laps -- stints", ["gold.laps"]],
  ["from STINTS", ["gold.stints"]],
  ['from "silver"."stints", memory.gold.laps', ["silver.stints", "gold.laps"]],
  ["with stints as (from laps) from stints", ["gold.laps"]],
  ["with stints as (from stints) from stints", ["gold.stints"]],
  ["select (select max(1) from drivers); describe laps", ["silver.drivers", "gold.laps"]],
  ["summarize silver.stints", ["silver.stints"]],
  ["create temp table mine as from silver.stints", ["silver.stints"]],
  ["pivot laps on compound", ["gold.laps"]],
  ["from query_table('drivers')", ["silver.drivers"]],
])("%s", async (sql, tables) => {
  const read = await tablesRead(db, sql, TABLES);
  expect([read.tables.toSorted(), read.listsTables]).toEqual([tables.toSorted(), false]);
});

test.each(["show all tables", "from information_schema.columns", "from duckdb_views()"])(
  "%s lists tables",
  async (sql) => {
    expect((await tablesRead(db, sql, TABLES)).listsTables).toBe(true);
  },
);

test("a damaged table fails only the queries that read it", async () => {
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1, 2] });
  const folder = join(dir, "gold/sensors");
  writeFileSync(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(".parquet")),
    ),
    "junk",
  );
  expect(await queryLake(dir, "select count(*) as sensors from readings")).toEqual([{ sensors: 2 }]);
  await expect(queryLake(dir, "from sensors")).rejects.toThrow(/verify/);
});
