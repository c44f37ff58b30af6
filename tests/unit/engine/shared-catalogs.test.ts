import { join } from "node:path";
import { expect, test } from "vitest";
import { selectFiles } from "../../../dist/lake/delta/table-state.js";
import { Database } from "../../../dist/lake/duckdb/database.js";
import { Layout } from "../../../dist/lake/store/layout.js";
import { withInputs } from "../../../dist/pipelines/build/catalog.js";
import { checksOf, runChecks } from "../../../dist/pipelines/build/checks.js";
import { definePipeline } from "../../../dist/pipelines/define/define-pipeline.js";
import { allTablesOf } from "../../../dist/pipelines/define/pipeline.js";
import { formula1 } from "../../../dist/pipelines/formula1/index.js";
import { column } from "../../../dist/schemas/declare/column.js";
import { defineTable } from "../../../dist/schemas/declare/table.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load, parcelOf, raw, readings, sensors, toyPipeline } from "../../support/toy.js";

test("every built-in table, with its checks, reads only its inputs", async () => {
  const shapes = new Map(allTablesOf(formula1).map((shape) => [shape.name, shape]));
  const state = async (name) => ({ columns: shapes.get(name).columns, files: [] });
  const db = await Database.open();
  const lake = { db, layout: new Layout(scratchDir()), state, check: async () => {} };
  const context = { tables: shapes, ledger: [], variables: formula1.variables({ env: {} }) };
  const bind = (table) =>
    withInputs(lake, context, table, "all", async (own) => {
      await own.describe(table.sql);
      await runChecks(own, table.name, selectFiles("", table.columns, []), checksOf(table));
    });
  await db.threads.for(0, () => Promise.all(formula1.tables.map(bind)));

  const laps = shapes.get("silver.enriched_laps");
  await expect(bind({ ...laps, inputs: laps.inputs.slice(1) })).rejects.toThrow(/does not exist/);
  db.close();
});

test("no two files of the built-in tables' macros define one name", () => {
  const files = new Set(formula1.tables.flatMap(({ macros = [] }) => macros));
  const names = [...files].flatMap((sql) => sql.match(/(?<=create macro )\w+/g));
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name, at) => names.indexOf(name) < at)).toEqual([]);
});

test("a user's copy of a built-in table is not taken as built in", () => {
  const copy = { ...formula1.tables[0], name: "silver.mine" };
  const { tables } = definePipeline({ extends: formula1, tables: [copy] });
  expect([tables[0].kind, tables.at(-1).kind]).toEqual(["built-in", "user"]);
});

const derived = (name, input, changes) =>
  defineTable({ ...sensors, name, inputs: [input], checks: [], sql: `from ${input}`, ...changes });
const totals = (dir, table) => queryLake(dir, `select sensor, total from ${table} order by 1`);

test("a table of another scope reads all of a table that was rebuilt in part", async () => {
  const overall = derived("gold.overall", sensors.name, {
    key: [],
    partitionBy: undefined,
    rebuildBy: undefined,
    sql: "select sum(total) as total from gold.sensors",
    columns: { total: column.bigint("Total.") },
  });
  const pipeline = toyPipeline({ tables: [readings, sensors, overall, derived("gold.again", sensors.name)] });
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1, 2], 11: [4], 20: [8] }, { pipeline });
  expect((await load(dir, { 10: [1, 3] }, { pipeline })).errors).toEqual([]);
  expect(await queryLake(dir, "from gold.overall")).toEqual([{ total: 16 }]);
  expect((await totals(dir, "gold.again")).map(({ total }) => total)).toEqual([4, 4, 8]);
});

test.each([
  ["changes", "sum(total)", 10],
  ["stays the same", "min(0)", 0],
])(
  "a row outside the scope that %s has its table built whole, and no dependent sees the first attempt",
  async (_, sum, total) => {
    const withSum = derived("gold.with_sum", sensors.name, {
      sql: `from gold.sensors union all select 1, 19, ${sum} from gold.sensors`,
    });
    const tables = [readings, sensors, withSum, derived("gold.again", withSum.name)];
    const pipeline = toyPipeline({ tables });
    const dir = join(scratchDir(), "lake");
    await load(dir, { 10: [1], 20: [8] }, { pipeline });
    expect((await load(dir, { 10: [2] }, { pipeline })).errors).toEqual([]);
    expect(await totals(dir, "gold.again")).toEqual([
      { sensor: 10, total: 2 },
      { sensor: 19, total },
      { sensor: 20, total: 8 },
    ]);
  },
);

test("a failed check publishes nothing of the tables that were built before it", async () => {
  const pipeline = toyPipeline();
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1] }, { pipeline });
  const { errors, release } = await load(dir, { 20: [1_000_000] }, { pipeline });
  expect([errors, release]).toEqual([[expect.stringContaining("total is below a million")], undefined]);
  expect(await queryLake(dir, "select sensor from silver.readings")).toEqual([{ sensor: 10 }]);
});

test("tables that change in different scopes each read their own rows of an input that they share", async () => {
  const spare = { ...raw, name: "bronze.spare" };
  const totalOf = (name, own) =>
    derived(name, own, {
      inputs: [own, "gold.weights"],
      sql: `select site, sensor, sum(value * weight) as total from ${own} join gold.weights using (sensor) group by all`,
    });
  const weights = defineTable({
    ...derived("gold.weights", raw.name),
    inputs: [],
    partitionBy: undefined,
    sql: "from (values (10, 2), (20, 3)) as weights(sensor, weight)",
    columns: { sensor: sensors.columns.sensor, weight: column.integer("Weight.") },
  });
  const tables = [weights, totalOf("gold.first", raw.name), totalOf("gold.second", spare.name)];
  const pipeline = toyPipeline({ sources: [{ name: "toy", tables: [raw, spare] }], tables });
  const dir = join(scratchDir(), "lake");
  const deliver = (first, second) =>
    inRun(
      dir,
      async (run) => run.deliver([await parcelOf(run, first), { ...(await parcelOf(run, second)), table: spare.name }]),
      { pipeline },
    );
  await deliver({ 10: [1], 20: [1] }, { 10: [1], 20: [1] });
  expect((await deliver({ 10: [5] }, { 20: [7] })).errors).toEqual([]);
  const sums = async (table) => (await totals(dir, table)).map(({ total }) => total);
  expect([await sums("gold.first"), await sums("gold.second")]).toEqual([
    [10, 3],
    [2, 21],
  ]);
});
