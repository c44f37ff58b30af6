import { join } from "node:path";
import { expect, test } from "vitest";
import { LakeReader } from "../../../dist/lake/read/reader.js";
import { validateGraph } from "../../../dist/pipelines/define/graph.js";
import { column } from "../../../dist/schemas/declare/column.js";
import { defineTable } from "../../../dist/schemas/declare/table.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load, readings, sensors, toyPipeline } from "../../support/toy.js";

const overall = (changes = {}) =>
  defineTable({
    name: "gold.overall",
    description: "All.",
    grain: "lake",
    key: [],
    inputs: ["gold.sensors"],
    sql: "select sum(total) as total from gold.sensors;",
    columns: { total: column.bigint("Total.") },
    ...changes,
  });
const withTables = (...tables) => toyPipeline({ tables: [readings, ...tables] });
const catchUp = (dir, pipeline) => inRun(dir, (run) => run.catchUp(), { pipeline });

async function smallLake() {
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1, 2], 20: [4] });
  return dir;
}

test("a new, changed or removed declaration takes effect on the next run, with no flag", async () => {
  const dir = await smallLake();
  expect((await catchUp(dir, withTables(sensors, overall()))).changedTables).toEqual(["gold.overall"]);

  const doubled = { ...withTables(sensors, overall()), variables: () => ({ scale: 2 }) };
  expect((await catchUp(dir, doubled)).changedTables).toEqual(["gold.overall", "gold.sensors"]);
  expect(await queryLake(dir, "from gold.overall")).toEqual([{ total: 14 }]);

  const reshaped = defineTable({
    ...sensors,
    partitionBy: undefined,
    columns: { ...sensors.columns, total: column.double("Total.") },
  });
  await catchUp(dir, withTables(reshaped));
  expect(await queryLake(dir, "select typeof(sum(total)) as type, sum(total) as total from gold.sensors")).toEqual([
    { type: "DOUBLE", total: 7 },
  ]);
  await expect(queryLake(dir, "from gold.overall")).rejects.toThrow(/does not exist/);

  await catchUp(dir, withTables(sensors, overall()));
  expect(await queryLake(dir, "from gold.overall")).toEqual([{ total: 7 }]);
  expect(await queryLake(dir, "from gold.overall", "3")).toEqual([{ total: 14 }]);
});

test("rows that come out the same wake nothing, and other partitions keep their files", async () => {
  const dir = await smallLake();
  const files = () =>
    inRun(dir, async () => {}).then(() => queryLake(dir, `select file from glob('${dir}/gold/sensors/2-*.parquet')`));
  const before = await files();
  expect((await load(dir, { 10: [2, 1] })).changedTables).toEqual([
    "bronze.loads",
    "bronze.readings",
    "silver.readings",
  ]);
  await load(dir, { 11: [1] });
  expect(before).toHaveLength(1);
  expect(await files()).toEqual(before);
});

test.each([
  ["a missing column", { sql: "select 1 as other" }, /gold.overall could not be built: .*"total"/],
  ["a value of the wrong type", { sql: "select 'many' as total" }, /gold.overall could not be built: Conversion Error/],
  [
    "an undeclared input",
    { sql: "select sum(value) as total from silver.readings" },
    /gold.overall could not be built: .*readings/,
  ],
  [
    "a repeated key",
    { key: ["total"], sql: "select 1 as total from gold.sensors" },
    /failed the check "one row per total"/,
  ],
  ["a null key", { key: ["total"], sql: "select null as total" }, /failed the check "no null in total"/],
])("%s publishes nothing, and names the table", async (_, changes, message) => {
  const result = await catchUp(await smallLake(), withTables(sensors, overall(changes)));
  expect(result).toMatchObject({ exitCode: 1, release: undefined, errors: [expect.stringMatching(message)] });
});

test("SQL that is wrong for any rows fails once, not once for each group", async () => {
  const pipeline = withTables(sensors, overall({ sql: "select nonsense from gold.sensors" }));
  const dir = join(scratchDir(), "lake");
  expect((await load(dir, { 10: [1], 11: [1] }, { pipeline })).errors).toEqual([
    expect.stringMatching(/^gold.overall could not be built/),
  ]);
  expect((await load(dir, { 10: [1] }, { pipeline: toyPipeline({ name: "other" }) })).release).toBe(1);
});

test("a Silver table that loses a row fails the balance", async () => {
  const lossy = defineTable({ ...readings, sql: "from screened where reject_reason is null and value <> 2" });
  const { errors } = await catchUp(await smallLake(), toyPipeline({ tables: [lossy, sensors] }));
  expect(errors).toEqual([expect.stringContaining('"rows in = kept + duplicates + quarantined" on 1 row')]);
});

test("a broken graph is refused before anything runs", () => {
  expect(() => validateGraph(withTables(sensors, sensors))).toThrow(/two tables named gold.sensors/);
  expect(() => validateGraph(withTables(overall()))).toThrow(
    /gold.overall reads gold.sensors, which the pipeline does not have/,
  );
  const circular = defineTable({ ...sensors, inputs: ["gold.overall"] });
  expect(() => validateGraph(withTables(circular, overall()))).toThrow(
    /gold.sensors reads gold.overall reads gold.sensors/,
  );
});

test("a lake takes neither another pipeline nor a mix of sample and real data", async () => {
  const dir = await smallLake();
  await expect(catchUp(dir, toyPipeline({ name: "other" }))).rejects.toThrow(/belongs to the pipeline "toy"/);
  await expect(load(dir, { 10: [1] }, { sample: true })).rejects.toThrow(/holds real data/);
  const sample = join(scratchDir(), "lake");
  await load(sample, { 10: [1] }, { sample: true });
  await expect(load(sample, { 11: [1] }, { command: "backfill" })).rejects.toThrow(/holds the fictional sample/);
});

test("rewording a table builds no rows, and still reaches the lake", async () => {
  const dir = await smallLake();
  const total = column.bigint("The sum of the readings.");
  const reworded = defineTable({
    ...sensors,
    description: "Sums.",
    grain: "device",
    columns: { ...sensors.columns, total },
  });
  const { runId, changedTables } = await catchUp(dir, withTables(reworded));
  expect(changedTables).toEqual(["gold.sensors"]);
  expect(await queryLake(dir, `from ops.checks where run_id = '${runId}'`)).toEqual([]);
  const reader = await LakeReader.open(dir);
  const state = await reader.snapshot.state("gold.sensors").finally(() => reader.close());
  expect(state).toMatchObject({ description: "Sums.", columns: { total } });
  expect(await queryLake(dir, "select sum(total) as total from gold.sensors")).toEqual([{ total: 7 }]);
});

test("a table may call macros, follows a change to them, and is not run while an input that it needs is empty", async () => {
  const dir = await smallLake();
  const scaled = (by) =>
    overall({
      macros: [`create macro scaled(x) as x * ${by}; -- ends in a comment`],
      sql: "select scaled(sum(total)) as total from gold.sensors",
    });
  for (const by of [2, 3]) {
    await catchUp(dir, withTables(sensors, scaled(by)));
    expect(await queryLake(dir, "from gold.overall")).toEqual([{ total: 7 * by }]);
  }
  const needy = overall({ inputs: ["gold.sensors", "silver.quarantine"], emptyWithout: ["silver.quarantine"] });
  await catchUp(dir, withTables(sensors, needy));
  expect(await queryLake(dir, "from gold.overall")).toEqual([]);
  await load(dir, { 30: [-1, 1] }, { pipeline: withTables(sensors, needy) });
  expect(await queryLake(dir, "from gold.overall")).toEqual([{ total: 8 }]);
});
