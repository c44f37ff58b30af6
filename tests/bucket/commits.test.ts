import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject, test } from "vitest";
import { PYTHON } from "../../scripts/python-env.js";
import { anyOrder, expectEndOf } from "../support/any-order.js";
import { isClaim, isData, newLake } from "./machines.js";

const total = (sensor, total) => ({ sensor, total });
const done = { exitCode: 0, errors: [] };

async function twoMachines() {
  const lake = await newLake();
  const [a, b] = [await lake.machine(), await lake.machine()];
  expect(await a.load({ 10: [1] })).toMatchObject(done);
  return { lake, a, b };
}

test("a machine that dies at any write leaves one whole release, and another machine completes the work", async () => {
  const { lake, a, b } = await twoMachines();
  const STATE = `select (select sum(total) from gold.sensors) as gold, (select sum(value) from silver.readings) as silver,
    (select count(*) from bronze.loads) as loads`;
  const after = (n) => ({ gold: n, silver: n, loads: n });
  const outcomes = new Set();
  let n = 1;
  for (let nth = 1; await a.dieAt(nth, () => a.load({ 10: [n + 1] })); nth++) {
    const [seen] = await b.rows(STATE);
    expect([after(n), after(n + 1)]).toContainEqual(seen);
    const next = await b.load({ 10: [++n] });
    expect(next).toMatchObject(done);
    expect(await b.rows(STATE)).toEqual([after(n)]);
    outcomes.add(next.release ? "done again" : seen.gold === n ? "published" : "finished by the other");
  }
  expect([...outcomes]).toEqual(["done again", "finished by the other", "published"]);
  expect(await b.problems()).toEqual([]);

  // Past a checkpoint by now, so delta-rs starts from that.
  expect(await lake.names()).toContain("gold/sensors/_delta_log/_last_checkpoint");
  const script = `import os, sys; from deltalake import DeltaTable
print(DeltaTable(sys.argv[1]).to_pyarrow_dataset().to_table()["total"].to_pylist(), flush=True); os._exit(0)`;
  const env = { ...a.env, AWS_ENDPOINT_URL: inject("s3"), AWS_ALLOW_HTTP: "true" };
  expect(String(execFileSync(PYTHON, ["-c", script, `${lake.dir}/gold/sensors`], { env }))).toBe(`[${n + 1}]\n`);
});

test("any order of loads, revisions, deaths and vacuums on two machines ends with the Gold of a clean rebuild", () =>
  anyOrder({ lastCrash: 22, numRuns: 4 }, async (steps) => {
    const lake = await newLake();
    const machines = [await lake.machine(), await lake.machine()];
    for (const [at, { values, crashAt, vacuum }] of steps.entries()) {
      const [one, other] = [machines[at % 2], machines[1 - (at % 2)]];
      await one.dieAt(crashAt ?? Infinity, () => one.load(values));
      if (vacuum) expect(await other.vacuum()).toMatchObject(done);
    }
    await expectEndOf(steps, machines[0]);
    expect(await machines[1].problems()).toEqual([]);
  }));

test("the loser of a race exits 75, leaves no file in a table, and succeeds when repeated", async () => {
  const { lake, a, b } = await twoMachines();
  const [paused, losing] = [a.pauseAt(isClaim), a.load({ 20: [2] })];
  const go = await paused;
  // However many releases and vacuums pass, the number stays taken.
  for (const value of [3, 4]) await b.load({ 30: [value] });
  await b.vacuum();
  go();
  expect(await losing).toMatchObject({ exitCode: 75, isRoutine: true, errors: [expect.stringContaining(lake.dir)] });
  expect((await lake.names()).filter((name) => /^(bronze|silver|gold).*\/2-/.test(name))).toEqual([]);
  expect(await a.load({ 20: [2] })).toMatchObject({ ...done, release: 4 });
  expect(await b.rows()).toEqual([total(10, 1), total(20, 2), total(30, 4)]);
  expect(await b.rows("select count(*) as n from ops.runs where status = 'try later'")).toEqual([{ n: 1 }]);
  expect(await b.problems()).toEqual([]);
});

test("of machines that start a lake at once, each wins or is told to try later, and no run is lost from the log", async () => {
  const lake = await newLake("deep/with space+é");
  const machines = await Promise.all([10, 20, 30].map(() => lake.machine()));
  const loadOn = (machine, at) => machine.load({ [10 * (at + 1)]: [at + 1] });
  const codes = (await Promise.all(machines.map(loadOn))).map(({ exitCode }) => exitCode);
  expect(codes).toContain(0);
  expect(codes.filter((code) => code !== 0 && code !== 75)).toEqual([]);
  for (const [at, machine] of machines.entries()) await loadOn(machine, at);
  expect(await machines[0].rows()).toEqual([total(10, 1), total(20, 2), total(30, 3)]);
  expect(await machines[0].rows("select count(finished_at) as n from ops.runs")).toEqual([{ n: 6 }]);
});

test("a writer that wakes after another finished its claim and went on undoes nothing", async () => {
  const { lake, a, b } = await twoMachines();
  const paused = a.pauseAt(({ method, key }) => method === "PUT" && key.endsWith("_spare/release.json"));
  const slow = a.load({ 20: [2] });
  const go = await paused;
  expect(await b.load({ 30: [3] })).toMatchObject({ ...done, release: 3 });
  go();
  expect(await slow).toMatchObject({ ...done, release: 2 });
  expect(JSON.parse((await lake.objects.get("_spare/release.json")).content).release).toBe(3);
});

test("a claim whose answer was lost is known as one's own, even when another machine has finished it", async () => {
  const { a, b } = await twoMachines();
  let claims = 0;
  a.proxy.fault = async (request) => {
    if (!isClaim(request)) return undefined;
    if (++claims === 1) return "lose";
    await b.load({ 30: [3] });
  };
  expect(await a.load({ 20: [2] })).toMatchObject({ ...done, release: 2 });
  expect(await b.rows()).toEqual([total(10, 1), total(20, 2), total(30, 3)]);
});

test("vacuum spares uploads in flight, and deletes those that can no longer be published", async () => {
  const { lake, a, b } = await twoMachines();
  await a.load({ 10: [5] });
  const [paused, writing] = [a.pauseAt(isClaim), a.load({ 20: [2] })];
  const go = await paused;
  expect(await b.vacuum()).toMatchObject(done);
  go();
  expect(await writing).toMatchObject(done);
  expect(await b.problems()).toEqual([]);

  a.proxy.fault = (request) => (isClaim(request) ? { status: 400, code: "Dead" } : undefined);
  await a.load({ 30: [3] });
  const orphans = async () => (await lake.names()).filter((name) => name.includes("/3-"));
  expect(await orphans()).toHaveLength(3);
  // The store dates objects to the second.
  await sleep(1100);
  await b.load({ 10: [6] });
  await b.vacuum();
  expect(await orphans()).toEqual([expect.stringMatching(/^_aside\/bronze\/readings/)]);
  expect((await lake.names()).filter((key) => key.startsWith("gold") && isData({ key }))).toHaveLength(2);
  expect(await b.problems()).toEqual([]);
});

test("a vacuum deletes nothing that a rollback elsewhere is taking up", async () => {
  const { a, b } = await twoMachines();
  await a.load({ 10: [5] });
  const [paused, rolling] = [a.pauseAt(isClaim), a.rollBack(1)];
  const go = await paused;
  expect(await b.vacuum()).toMatchObject({ exitCode: 75 });
  go();
  expect(await rolling).toMatchObject(done);
  expect(await b.vacuum()).toMatchObject(done);
  expect(await b.problems()).toEqual([]);
  expect(await b.rows()).toEqual([total(10, 1)]);
});

/** The release is claimed, and the store then refuses one log entry. */
function failAfterClaim({ proxy }) {
  proxy.fault = ({ method, key }) => {
    if (method !== "PUT" || !key.includes("_delta_log")) return undefined;
    proxy.fault = undefined;
    return { status: 400, code: "Dead" };
  };
}

test("a writer whose commit failed starts no other, and does not share its state", async () => {
  const { lake, a, b } = await twoMachines();
  const empty = async (draft) => draft.put("gold.sensors", { ...(await draft.state("gold.sensors")), files: [] });
  let edits = 0;
  failAfterClaim(a);
  const outcome = await a.run("test", async (run) => {
    await run.transact(empty).catch(() => undefined);
    writeFileSync(run.statePath("toy.json"), "speaks of a release that may not exist");
    await run.transact(async () => edits++);
  });
  expect(outcome).toMatchObject({ exitCode: 1, errors: [expect.stringContaining("HTTP 400 Dead")] });
  expect(edits).toBe(0);
  expect(await lake.names()).not.toContain("_state/toy.json");
  expect(await b.run("test", async () => {})).toMatchObject(done);
  expect(await b.rows()).toEqual([]);
});

test("a rollback whose commit failed keeps its hold, since another writer will finish it", async () => {
  const { lake, a } = await twoMachines();
  await a.load({ 10: [5] });
  failAfterClaim(a);
  expect(await a.rollBack(1)).toMatchObject({ exitCode: 1 });
  expect((await lake.names()).filter((name) => name.startsWith("_commits/holds/3-"))).toHaveLength(1);
});

test("a claim whose release is gone is named, and the lake is not written to", async () => {
  const { lake, a, b } = await twoMachines();
  const { content } = await lake.objects.get("_spare/release.json");
  await a.load({ 10: [5] });
  await lake.objects.delete("_releases/0000000002.json");
  await lake.objects.put("_spare/release.json", content);
  await expect(b.load({ 20: [2] })).rejects.toThrow("_commits/0000000002.json belongs to a release that is gone");
});

test("a source's state follows the lake to another machine", async () => {
  const { a, b } = await twoMachines();
  for (const [writer, reader, text] of [
    [a, b, "1"],
    [b, a, "2"],
  ]) {
    await writer.run("test", async (run) => writeFileSync(run.statePath("toy.json"), text));
    const read = async (run) => expect(readFileSync(run.statePath("toy.json"), "utf8")).toBe(text);
    expect(await reader.run("test", read)).toMatchObject(done);
  }
});
