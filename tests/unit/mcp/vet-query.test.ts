import { afterAll, expect, test } from "vitest";
import { withoutPaths } from "../../../jobs/mcp/replies.js";
import { vetQuery } from "../../../jobs/mcp/vet-query.js";
import { Database } from "../../../lake/duckdb/database.js";
import { parseQuery } from "../../../lake/duckdb/parse-query.js";

const TABLES = ["silver.laps", "silver.drivers", "gold.laps", "ops.runs"];
const db = await Database.open();
afterAll(() => db.close());
const vet = async (sql) => vetQuery(await parseQuery(db, sql), TABLES);

test.each([
  ['from LAPS, "silver".laps, drivers;', ["gold.laps", "silver.laps", "silver.drivers"]],
  ["with laps as (from silver.laps) from laps", ["silver.laps"]],
  ["with recursive n(i) as (select 1 union all select i + 1 from n) from n, range(3), unnest([1])", []],
  ["with recursive laps as (from laps union all from laps) from laps", ["gold.laps"]],
  ["describe runs", ["ops.runs"]],
  ["pivot laps on compound in ('SOFT') using count(*)", ["gold.laps"]],
  ["select 'copy read_csv(' as current_setting -- ; drop", []],
])("%s is allowed", async (sql, tables) => {
  expect(await vet(sql)).toEqual(tables);
});

test.each([
  ["", /exactly one SELECT/],
  ["select 1; select 2", /exactly one SELECT/],
  ["select\nfrom where", /^Parser Error: .* \(line 2\)$/],
  ["create temp table t as select 1", /read-only/],
  ["pragma database_list", /read-only/],
  ["from lap", /^There is no table lap\. Did you mean gold\.laps or silver\.laps\?/],
  ["from 'lake.json'", /no file or address/],
  ["show tables", /use find_tables/],
  ["from information_schema.views", /use find_tables/],
  ["select (select 1 from system.main.duckdb_settings())", /duckdb_settings is not allowed/],
  ["from laps order by ('threads').Current_Setting()", /current_setting is not allowed/],
  ["from range(length(current_setting('home_directory')))", /current_setting is not allowed/],
  ["from query('from pg_settings')", /query is not allowed/],
  ["from enable_logging(storage = 'stdout')", /enable_logging is not allowed/],
  ["select json_serialize_plan('from laps')", /json_serialize_plan is not allowed/],
  // A CTE that DuckDB does not use for a name must not hide that name.
  ["with recursive pg_settings as (from pg_settings union all from pg_settings) from pg_settings", /not allowed/],
  ['with "pg_catalog.pg_settings" as (select 1) from pg_catalog.pg_settings', /not allowed/],
  ['with "duc\u212Adb_views" as (select 1) from duckdb_views', /not allowed/],
  ["from (with pg_settings as (select 1) from pg_settings), pg_settings", /not allowed/],
])("%s is refused", async (sql, error) => {
  await expect(vet(sql)).rejects.toThrow(error);
});

test("each of DuckDB's macros that reads its settings or catalog is refused", async () => {
  const macros = await db.rows(String.raw`select distinct function_name as name from duckdb_functions()
    where function_type = 'macro' and regexp_matches(macro_definition, '\b(duckdb_|pragma_|current_setting|query_table)')`);
  expect(macros.length).toBeGreaterThan(2);
  for (const { name } of macros) await expect(vet(`select ${name}(1)`), name).rejects.toThrow(/not allowed/);
});

test.each([
  ["/srv/my lake/gold/a.parquet does not match its hash", "[lake]/gold/a.parquet does not match its hash"],
  ['Cannot open "/home/Jo Bloggs/f1/wins.sql", line 2', 'Cannot open "wins.sql", line 2'],
  [String.raw`The pipeline C:\Users\Jo\f1\pipeline.ts failed`, "The pipeline pipeline.ts failed"],
  ["From file:///home/jo/a.csv (s3://bucket/prefix/b.csv)", "From a.csv (b.csv)"],
  ["LINE 1: select a / b, c/d from t; see https://example.org/a/b", undefined],
])("a reply does not say where files are: %s", (text, shown = text) => {
  expect(withoutPaths(text, "/srv/my lake")).toBe(shown);
});
