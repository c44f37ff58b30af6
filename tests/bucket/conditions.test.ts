import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { isClaim, newLake } from "./machines.js";

const ONE = [{ sensor: 10, total: 1 }];
const REFUSAL = /does not honour conditional writes.*DigitalOcean Spaces/;
const FAILED = { status: 412, code: "PreconditionFailed" };
const done = { exitCode: 0, errors: [] };
const isProbe = ({ key }) => key.endsWith("_commits/probe");
const rejectsIfMatch = ({ headers }) => (headers["if-match"] ? FAILED : undefined);

test.each([
  ["ignores If-None-Match", ({ headers }) => (headers["if-none-match"] ? "accept" : undefined)],
  ["ignores If-Match", ({ headers }) => (headers["if-match"] ? "accept" : undefined)],
  ["rejects every If-Match", rejectsIfMatch],
  ["rejects every If-None-Match", ({ headers }) => (headers["if-none-match"] ? FAILED : undefined)],
  [
    "has not implemented conditions",
    ({ headers }) =>
      headers["if-match"] || headers["if-none-match"] ? { status: 501, code: "NotImplemented" } : undefined,
  ],
])("a store that %s gets no new lake, and no release of an old one", async (_, fault) => {
  const lake = await newLake();
  const [good, bad] = [await lake.machine(), await lake.machine()];
  bad.proxy.fault = fault;
  await expect(bad.load({ 10: [1] })).rejects.toThrow(REFUSAL);
  expect((await lake.names()).filter((key) => !isProbe({ key }))).toEqual([]);
  await good.load({ 10: [1] });
  expect(await bad.load({ 10: [2] })).toMatchObject({ exitCode: 1, errors: [expect.stringMatching(REFUSAL)] });
  expect(await bad.rows()).toEqual(ONE);
});

test.each([
  ["its log", "_ops/"],
  ["a source's state", "_state/"],
])("a run that publishes nothing fails if the store rejects a true condition on %s", async (_, folder) => {
  const machine = await (await newLake()).machine();
  await machine.load({ 10: [1] });
  const note = (text) => machine.run("test", async (run) => writeFileSync(run.statePath("toy.json"), text));
  await note("1");
  machine.proxy.fault = (request) => (request.key.includes(folder) ? rejectsIfMatch(request) : undefined);
  await expect(note("2")).rejects.toThrow("refused a write whose condition was true");
});

test("a commit fails if the store rejects a true condition after the probe, and is finished later", async () => {
  const lake = await newLake();
  const machine = await lake.machine();
  await machine.load({ 10: [1] });
  machine.proxy.fault = (request) => (request.key.includes("_spare/") ? rejectsIfMatch(request) : undefined);
  expect(await machine.load({ 10: [2] })).toMatchObject({ exitCode: 1, errors: [expect.stringMatching(REFUSAL)] });
  machine.proxy.fault = undefined;
  expect(await machine.load({ 10: [2] })).toMatchObject(done);
  expect(JSON.parse((await lake.objects.get("_spare/release.json")).content).release).toBe(2);
});

test("a spare copy that changes during a commit is still replaced", async () => {
  const lake = await newLake();
  const machine = await lake.machine();
  await machine.load({ 10: [1] });
  const [paused, loading] = [machine.pauseAt(isClaim), machine.load({ 10: [2] })];
  const go = await paused;
  await lake.objects.put("_spare/release.json", Buffer.from("written by a repair elsewhere"));
  go();
  expect(await loading).toMatchObject(done);
  expect(JSON.parse((await lake.objects.get("_spare/release.json")).content).release).toBe(2);
});

test("an upload that is answered 412 fails the commit", async () => {
  const machine = await (await newLake()).machine();
  await machine.load({ 10: [1] });
  machine.proxy.fault = ({ method, key }) => (method === "PUT" && key.endsWith(".parquet") ? FAILED : undefined);
  expect(await machine.load({ 10: [2] })).toMatchObject({ exitCode: 1, errors: [expect.stringContaining("HTTP 412")] });
  expect(await machine.rows()).toEqual(ONE);
});

test("a store that ignores If-Match on a missing key takes a new lake, however slowly it creates the probe", async () => {
  const lake = await newLake();
  const machine = await lake.machine();
  machine.proxy.fault = async (request) => {
    if (!isProbe(request)) return undefined;
    if (request.headers["if-none-match"]) return sleep(200);
    return request.headers["if-match"] && !(await lake.objects.head("_commits/probe")) ? "accept" : undefined;
  };
  expect(await machine.load({ 10: [1] })).toMatchObject({ ...done, release: 1 });
});
