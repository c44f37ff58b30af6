import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { definePipeline, runPipeline } from "../../../index.js";
import { Database } from "../../../lake/duckdb/database.js";
import { profile } from "../../../lake/read/profile.js";
import { cliLake } from "../../support/cli.js";
import { folderOf, SALES_CSV, SHOP } from "./support.js";

const db = await Database.open();
afterAll(() => db.close());

test("the command gives exact figures, as JSON and as a table", async () => {
  const lake = cliLake();
  const file = folderOf({ "sales.csv": `${SALES_CSV}4,Zürich,7.25,2025-02-03\n5,${"🏁".repeat(30)},0.00025,\n` });
  await runPipeline(definePipeline(SHOP), { env: lake.env, import: file });
  const silver = JSON.parse((await lake.ok("profile", "silver.sales", "--format", "json")).stdout);
  expect(silver).toMatchObject({ table: "silver.sales", rows: 5, duplicate_rows: 0 });
  expect(silver.columns.map(Object.values)).toEqual([
    ["id", "BIGINT", 0, 5, 1, 2, 3, 4, 5, 3],
    ["shop", "VARCHAR", 0, 3, "O'Hare", null, null, null, "🏁".repeat(30), null],
    ["amount", "DOUBLE", 1, 4, 0.00025, 3.0000625, 5.625, 8.0625, 10.5, 5.4375625],
    ["day", "DATE", 1, 4, "2025-01-31", null, null, null, "2025-02-03", null],
  ]);
  expect((await lake.ok("profile", "bronze.sales")).stdout).toMatch(/^bronze.sales: 6 rows, 1 duplicate\n/);
  const { stdout } = await lake.ok("profile", "totals");
  expect(stdout).toContain(`${"🏁".repeat(25)}…`);
  expect(stdout).toMatch(/total +DOUBLE +0 +3 +0.00025 /);
  expect(await lake.run("profile", "sales")).toMatchObject({ code: 2, stderr: expect.stringMatching(/More than one/) });
});

test("empty tables, lists, infinities and awkward names have a profile", async () => {
  await db.run(`create table odd as from (values ([1], 1::double, true, 1), ([1], 'inf', null, 2), (null, 3, false, 3))
    as given(rows, "min", "distinct", "a ""b""")`);
  const { columns } = await profile(db, "odd", []);
  expect(columns).toMatchObject([
    { column: "rows", type: "INTEGER[]", nulls: 1, distinct: 1, min: null },
    { column: "min", min: 1, median: 2, mean: 2, max: "Infinity" },
    { column: "distinct", nulls: 1, distinct: 2, min: false, max: true },
    { column: 'a "b"', p25: 1.5 },
  ]);
  const empty = await profile(db, "(from odd limit 0)", []);
  expect(empty).toMatchObject({ rows: 0, duplicate_rows: 0 });
  expect(empty.columns[1]).toMatchObject({ nulls: 0, distinct: 0, min: null, median: null, mean: null });
});

test("counts agree with a count by hand", async () => {
  const cell = fc.option(fc.integer({ min: 0, max: 2 }));
  const agrees = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 20 }), async (rows) => {
    const values = rows.map(([a, b], at) => `(${a}::int, ${b}::int, ${at})`);
    const found = await profile(db, `(from (values ${values}) as given(a, b, ignored))`, ["ignored"]);
    const filled = rows.flatMap(([a]) => a ?? []);
    expect(found).toMatchObject({ rows: rows.length, duplicate_rows: rows.length - new Set(rows.map(String)).size });
    expect(found.columns[0]).toMatchObject({ nulls: rows.length - filled.length, distinct: new Set(filled).size });
  });
  await fc.assert(agrees, { seed: 8, numRuns: 20 });
});
