import { expect, test } from "vitest";
import { Database } from "../../../lake/duckdb/database.js";

test("small work has one thread, and large work and work of unknown size have them all", async () => {
  const db = await Database.open();
  const threads = async () => (await db.row("select current_setting('threads') as threads")).threads;
  const all = await threads();
  expect(await db.threads.for(10, threads)).toBe(1);
  expect(await db.threads.withoutSwitching(threads)).toBe(1);
  expect(await db.apart(threads)).toBe(all);
  expect(await db.threads.for(10, () => db.threads.for(1e6, () => db.threads.for(10, threads)))).toBe(all);
  db.close();
});

test("a signal interrupts a query that would never end, and leaves the database usable", async () => {
  const [db, stop] = [await Database.open(), new AbortController()];
  const own = await db.connect(stop.signal);
  const endless = own.run("with recursive r(n) as (select 1 union all select n from r) select max(n) from r");
  setTimeout(() => stop.abort(new Error("enough")), 20);
  await expect(endless).rejects.toThrow("enough");
  expect(await db.row("select 1 as n")).toEqual({ n: 1 });
  own.close();
  db.close();
});
