import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { Database } from "../../../lake/duckdb/database.js";
import { Turns } from "../../../pipelines/build/turns.js";

test("the most urgent work goes first, even one that only the last work let in", async () => {
  const turns = new Turns(1, 1);
  const order = [];
  const take = (urgency) => turns.take(urgency, async () => order.push(urgency));
  await Promise.all([take(1), take(5).then(() => take(4)), take(2)]);
  expect(order).toEqual([5, 4, 2, 1]);
});

test("work beyond the cores waits for a far more urgent one, and a failure frees its place", async () => {
  const turns = new Turns(1, 3);
  const started = [];
  let fail;
  const urgent = turns.take(10, () => new Promise((_, reject) => (fail = reject)));
  const others = [9, 0].map((urgency) => turns.take(urgency, async () => started.push(urgency)));
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  expect(started).toEqual([9]);
  fail(new Error("failed"));
  await expect(urgent).rejects.toThrow("failed");
  await Promise.all(others);
  expect(started).toEqual([9, 0]);
});

test("small work has one thread, and large work and work of unknown size have them all", async () => {
  const db = await Database.open();
  const threads = async () => (await db.row("select current_setting('threads') as threads")).threads;
  const all = await threads();
  expect(await db.threads.for(10, threads)).toBe(1);
  expect(await db.threads.asTheyAre(threads)).toBe(1);
  expect(await db.apart(threads)).toBe(all);
  expect(await db.threads.for(10, () => db.threads.for(1e6, () => db.threads.for(10, threads)))).toBe(all);
  db.close();
});
