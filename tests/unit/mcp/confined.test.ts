// What DuckDB itself enforces. No parse tree is consulted here.
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { literal, readParquet } from "../../../common/sql-text.js";
import { confine, selectCapped } from "../../../lake/duckdb/confined.js";
import { Database } from "../../../lake/duckdb/database.js";
import { scratchDir } from "../../support/scratch.js";

const CAPS = { rows: 10, bytes: 1000, cellCharacters: 100 };
const folder = join(scratchDir(), "it's [2025]");
const [allowed, sibling, text] = ["a.parquet", "b.parquet", "private.csv"].map((name) => join(folder, name));
let requests = 0;
const server = createServer((_, response) => response.end(`word\n${++requests}\n`));
let db;

beforeAll(async () => {
  mkdirSync(folder);
  writeFileSync(text, "word\nquince\n");
  await once(server.listen(0, "127.0.0.1"), "listening");
  db = await Database.open({ memory: "30MB" });
  for (const path of [allowed, sibling]) await db.run(`copy (select 7 as n) to ${literal(path)}`);
  await db.run(`create view t as from ${readParquet([allowed])}`);
  await confine(db, [allowed]);
});
afterAll(() => {
  db.close();
  server.close();
});

async function select(sql, caps = CAPS) {
  const connection = await db.connect();
  return selectCapped(connection, sql, caps).finally(() => connection.close());
}

test("the given file is read, and no other file or address", async () => {
  expect((await select("from t")).rows).toEqual([[7]]);
  const address = `http://127.0.0.1:${server.address().port}/a.csv`;
  for (const sql of [
    `from ${readParquet([sibling])}`,
    `from read_text(${literal(text)})`,
    `from read_csv(${literal(`${allowed}/../private.csv`)})`,
    `from glob(${literal(join(folder, "*"))})`,
    `from query(${literal(`from read_blob(${literal(text)})`)})`,
    `from read_csv(${literal(address)})`,
  ]) {
    await expect(select(sql), sql).rejects.toThrow(/^Permission Error/);
  }
  expect(requests).toBe(0);
});

test("nothing is written, not even over the file that may be read", async () => {
  const before = readFileSync(allowed);
  const overwrite = `copy (select 8 as n) to ${literal(allowed)} (use_tmp_file false)`;
  for (const sql of [
    overwrite,
    `explain analyze ${overwrite}`,
    `select 1; ${overwrite}`,
    `${overwrite}; select 1`,
    `from query(${literal(overwrite)})`,
    `export database ${literal(join(folder, "out"))}`,
    `attach ${literal(join(folder, "new.duckdb"))}`,
    "create temp table kept as select 1",
    "create persistent secret s (type http, bearer_token 'x')",
  ]) {
    await expect(select(sql), sql).rejects.toThrow(/Only SELECT|multiple statements|single SELECT|Permission Error/);
  }
  expect(readFileSync(allowed)).toEqual(before);
  expect(readdirSync(folder).sort()).toEqual(["a.parquet", "b.parquet", "private.csv"]);
});

test("no statement undoes it, and work that does not fit in memory fails rather than spill", async () => {
  const other = await db.connect();
  for (const sql of [
    "set enable_external_access = true",
    "reset lock_configuration",
    `set allowed_directories = [${literal(folder)}]`,
    `set temp_directory = ${literal(folder)}`,
    "set memory_limit = '8GB'",
    `load ${literal(join(folder, "x.duckdb_extension"))}`,
  ]) {
    await expect(other.run(sql), sql).rejects.toThrow(/configuration has been locked|disabled through configuration/);
  }
  other.close();
  await expect(select("from range(20000000) order by hash(range)")).rejects.toThrow(/^Out of Memory Error/);
});

test("a result is the query's first rows, within every cap, and says whether it was cut", async () => {
  const size = fc.integer({ min: 0, max: 14 });
  const property = fc.asyncProperty(size, size, fc.constantFrom("a", "é", "🏁", '"'), async (count, tens, letter) => {
    const cell = letter.repeat(tens * 10);
    const result = await select(`select range as n, ${literal(cell)} as cell from range(${count})`);
    expect(result.rows.map(([n]) => n)).toEqual([...Array(result.rows.length).keys()]);
    expect(result.cutBy !== undefined).toBe(result.rows.length < count);
    expect(result.rows.length).toBeLessThanOrEqual(CAPS.rows);
    expect(Buffer.byteLength(result.rows.map((row) => JSON.stringify(row)).join(""))).toBeLessThanOrEqual(CAPS.bytes);
    const isLong = cell.length > CAPS.cellCharacters;
    expect(result.cutCells).toBe(isLong ? result.rows.length : 0);
    for (const [, shown] of result.rows) expect(shown).toBe(isLong ? `${cell.slice(0, CAPS.cellCharacters)}…` : cell);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
