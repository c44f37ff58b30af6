import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { definePipeline, openLake, runPipeline } from "../../../index.js";
import { folderOf, newLake, SALES_CSV, SHOP } from "./support.js";

const options = newLake();
const importSales = (text) =>
  runPipeline(definePipeline(SHOP), { ...options, import: folderOf({ "sales.csv": text }) });
await importSales(SALES_CSV);
const first = await openLake(options.dir);
const between = new Date();
await importSales(`${SALES_CSV}5,Oslo,1,2025-03-01\n`);
const lake = await openLake(options.dir);
afterAll(() => Promise.all([first.close(), lake.close()]));

const COUNT = "select count(*) as n from silver.sales";

test("an open lake keeps its release, and asOf finds an earlier one", async () => {
  expect([first.release, await first.query(COUNT)]).toEqual([1, [{ n: 4 }]]);
  expect([lake.release, await lake.query(COUNT)]).toEqual([2, [{ n: 5 }]]);
  expect(lake.tables).toEqual(expect.arrayContaining(["bronze.sales", "gold.totals", "silver.quarantine"]));
  for (const asOf of [1, "1", between, between.toISOString()]) {
    const earlier = await openLake(options.dir, { asOf });
    expect(await earlier.query(COUNT)).toEqual([{ n: 4 }]);
    await earlier.close();
  }
  await expect(openLake(options.dir, { asOf: 3 })).rejects.toThrow(/no release for "3"/);
  await expect(openLake(options.dir, { asOf: new Date("soon") })).rejects.toThrow(
    /neither a release number nor a time/,
  );
  await expect(openLake(folderOf({}))).rejects.toThrow(/There is no data at/);
});

test("parameters are values, never SQL", async () => {
  expect(await lake.query("from totals where shop = $1 and total > $2", ["O'Hare", 14.25])).toEqual([
    { shop: "O'Hare", total: 14.5 },
  ]);
  expect(await lake.query("from totals where shop = ?", ["' or true --"])).toEqual([]);
  expect(await lake.query("select id, day from silver.sales where day >= ?", [new Date("2025-03-01")])).toEqual([
    { id: 5, day: "2025-03-01" },
  ]);
  expect(await lake.query("select ? as large", [2n ** 60n])).toEqual([{ large: "1152921504606846976" }]);
  const value = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.constantFrom(true, false, null, 1e19, -1e300),
  );
  const comesBack = fc.asyncProperty(value, async (given) => {
    expect(await lake.query("select ? as given", [given])).toEqual([{ given }]);
  });
  await fc.assert(comesBack, { seed: 8, numRuns: 100 });
});

test("queries asked at once each get their own answer, also beside one that fails", async () => {
  const fresh = await openLake(options.dir);
  const ids = [1, 2, 3, 4, 5, 4, 3, 2, 1];
  const answers = ids.map((id) =>
    fresh.query(`create or replace temp table chosen as from silver.sales where id = ${id}; select id from chosen`),
  );
  const failure = expect(fresh.query("select nothing from totals")).rejects.toThrow(/"nothing" not found/);
  const closed = fresh.close();
  expect((await Promise.all(answers)).map(([{ id }]) => id)).toEqual(ids);
  await Promise.all([failure, closed, fresh.close()]);
  await expect(fresh.query(COUNT)).rejects.toThrow(/The lake is closed/);
});

test.each([
  ["drop view gold.totals", [], /read-only/],
  ["from gold.nothing", [], /There is no table nothing/],
  ["select ?, ?", [1], /takes 2 parameters but was given 1/],
  ["select 1", [1], /takes 0 parameters but was given 1/],
  ["select ?", [undefined], /Parameter 1 is not text/],
  ["select ?, ?", [1, new Date("soon")], /Parameter 2 is not text/],
])("%s is refused with the reason", async (sql, parameters, message) => {
  await expect(lake.query(sql, parameters)).rejects.toThrow(message);
});
