import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { flipBit } from "../support/toy-upkeep.js";
import { isData, newLake, TOTALS } from "./machines.js";

const ROWS = [
  { sensor: 10, total: 1 },
  { sensor: 20, total: 2 },
];
const cached = ({ env }) => readdirSync(env.F1LAKE_CACHE_DIR).map((name) => join(env.F1LAKE_CACHE_DIR, name));
const tablesFetched = ({ proxy }) => [
  ...new Set(proxy.requests.splice(0).flatMap((each) => (isData(each) ? each.key.split("/", 3).join("/") : []))),
];

let lake;
beforeAll(async () => {
  lake = await newLake();
  await (await lake.machine()).load({ 10: [1], 20: [2] });
});

test("a query downloads only the table that it reads, once, and a list of tables downloads none", async () => {
  const machine = await lake.machine();
  expect(await machine.rows("select count(*) as loads from silver.readings")).toEqual([{ loads: 2 }]);
  expect(tablesFetched(machine)).toEqual(["f1/silver/readings"]);
  await machine.rows("from silver.readings");
  await machine.reading(async (reader) => {
    const columns = "select column_name from information_schema.columns where table_name = 'sensors'";
    expect(await reader.rows(columns)).toHaveLength(3);
    expect(tablesFetched(machine)).toEqual([]);
    expect(await reader.rows("select sensor, total from Sensors order by 1")).toEqual(ROWS);
    expect(await reader.rows("select count(*) as n from query_table('silver.readings')")).toEqual([{ n: 2 }]);
  });
});

test("a damaged cache is filled again, and one that is deleted in use or cannot be written is not missed", async () => {
  const machine = await lake.machine();
  await machine.rows();
  for (const path of cached(machine)) flipBit(path);
  await machine.reading(async (reader) => {
    await reader.expose(TOTALS);
    rmSync(machine.env.F1LAKE_CACHE_DIR, { recursive: true });
    expect(await reader.db.rows(TOTALS)).toEqual(ROWS);
  });
  writeFileSync(machine.env.F1LAKE_CACHE_DIR, "a file where the folder was");
  expect(await machine.rows()).toEqual(ROWS);
});

test("the cache keeps to its size, even below that of one query, and deletes only its own files", async () => {
  const machine = await lake.machine({ F1LAKE_CACHE_SIZE: "2KB" });
  const mine = join(machine.env.F1LAKE_CACHE_DIR, "notes.txt");
  writeFileSync(mine, "");
  const everything = "from gold.sensors, silver.readings, bronze.readings, bronze.loads select count(*) as n";
  expect(await Promise.all([machine.rows(everything), machine.rows(everything)])).toEqual([[{ n: 16 }], [{ n: 16 }]]);
  expect(cached(machine).reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThanOrEqual(2000);
  expect(cached(machine)).toContain(mine);
  expect(cached(machine).length).toBeGreaterThan(1);
});

test("a lake that is started again at the same address is not mistaken for the old one", async () => {
  const reused = await newLake();
  const [reader, writer] = [await reused.machine(), await reused.machine()];
  await reader.load({ 10: [1] });
  for (const name of await reused.names()) await reused.objects.delete(name);
  await writer.load({ 10: [9] });
  expect(await reader.rows()).toEqual([{ sensor: 10, total: 9 }]);
});

test("damage in the bucket is named by its address and mended, whatever the cache has", async () => {
  const own = await newLake();
  const [warm, fresh] = [await own.machine(), await own.machine()];
  await warm.load({ 10: [1], 20: [2] });
  const name = (await own.names()).find((key) => key.startsWith("gold/") && isData({ key }));
  const { content } = await own.objects.get(name);
  content[20] ^= 1;
  await own.objects.put(name, content);
  await expect(fresh.rows()).rejects.toThrow(`${own.dir}/${name} does not match its hash`);
  expect(await warm.problems()).toMatchObject([{ problem: `${own.dir}/${name} does not match its hash` }]);
  expect((await warm.rebuild()).errors).toEqual([]);
  expect(await fresh.rows()).toEqual(ROWS);
});
