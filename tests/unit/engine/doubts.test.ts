import { join } from "node:path";
import fc from "fast-check";
import { pino } from "pino";
import { expect, test } from "vitest";
import { LakeReader } from "../../../dist/lake/read/reader.js";
import { readDoubts } from "../../../dist/pipelines/upkeep/doubts.js";
import { defineCleanTable } from "../../../dist/schemas/declare/clean-table.js";
import { defineTable } from "../../../dist/schemas/declare/table.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load, raw, readings, sensors, toyPipeline } from "../../support/toy.js";

const PLACED = {
  name: "no total is over 5",
  severity: "warn",
  sql: "select sensor, 'Sensor ' || sensor || ' adds up to ' || total || '.' as doubt from built where total > 5",
};
// It does not return the column that its table is rebuilt by.
const UNPLACED = { name: "totals are even", severity: "warn", sql: "select total from built where total % 2 = 1" };

const checked = (...checks) => ({ pipeline: toyPipeline({ tables: [readings, defineTable({ ...sensors, checks })] }) });
const newLake = () => join(scratchDir(), "lake");
const doubtsIn = async (dir) =>
  (await queryLake(dir, "select doubt from silver.failed_checks order by 1")).map(({ doubt }) => doubt);

test("a doubt stands through other builds, is told once as its sentence, and goes with its cause or its check", async () => {
  const [dir, told] = [newLake(), []];
  const log = pino({ level: "warn" }, { write: (line) => told.push(JSON.parse(line).msg) });
  await load(dir, { 10: [6], 11: [1, -1] }, { ...checked(PLACED), log });
  await load(dir, { 20: [4, 4] }, { ...checked(PLACED), log });
  const all = [
    "A row is left out of silver.readings (sensor 11, tick 1): negative.",
    "Sensor 10 adds up to 6.",
    "Sensor 20 adds up to 8.",
  ];
  expect(await doubtsIn(dir)).toEqual(all);
  expect(told).toEqual(all);

  const reader = await LakeReader.open(dir);
  expect(await readDoubts(reader, toyPipeline()).finally(() => reader.close())).toMatchObject({
    table: "silver.failed_checks",
    count: 3,
    by_check: [
      { check_name: PLACED.name, count: 2, example: all[2] },
      { check_name: "no row is quarantined", count: 1 },
    ],
  });

  await load(dir, { 10: [2], 11: [1, 1] }, checked(PLACED));
  expect(await doubtsIn(dir)).toEqual([all[2]]);
  await inRun(dir, (run) => run.catchUp(), checked());
  expect(await doubtsIn(dir)).toEqual([]);
});

test("whatever the order of arrival, the standing doubts are those of the latest readings", async () => {
  const delivery = fc.dictionary(fc.constantFrom("10", "11", "20"), fc.integer({ min: 0, max: 9 }), { minKeys: 1 });
  await fc.assert(
    fc.asyncProperty(fc.array(delivery, { minLength: 3, maxLength: 4 }), async (deliveries) => {
      const dir = newLake();
      for (const each of deliveries) {
        const values = Object.fromEntries(Object.entries(each).map(([sensor, value]) => [sensor, [value]]));
        await load(dir, values, checked(PLACED, UNPLACED));
      }
      const expected = Object.entries(Object.assign({}, ...deliveries)).flatMap(([sensor, total]) => [
        ...(total > 5 ? [`Sensor ${sensor} adds up to ${total}.`] : []),
        ...(total % 2 === 1 ? [`gold.sensors fails the check "totals are even" at total ${total}.`] : []),
      ]);
      expect(await doubtsIn(dir)).toEqual(expected.sort());
    }),
    { seed: 13, numRuns: 3 },
  );
});

test("a table without a key that cuts five rows to one fails the balance, and one that drops a repeat passes", async () => {
  const { sensor, value } = readings.columns;
  const keyless = (sql) => ({
    pipeline: toyPipeline({
      tables: [
        defineCleanTable({
          name: "silver.values",
          description: "Values.",
          grain: "value",
          source: raw.name,
          key: [],
          columns: { sensor, value },
          sql,
        }),
      ],
    }),
  });
  const { errors } = await load(newLake(), { 10: [1, 2, 3, 4, 5] }, keyless("from screened limit 1"));
  expect(errors).toEqual([expect.stringContaining('"rows in = kept + duplicates + quarantined" on 4 rows')]);
  expect((await load(newLake(), { 10: [1, 2, 2] }, keyless(undefined))).errors).toEqual([]);
});
