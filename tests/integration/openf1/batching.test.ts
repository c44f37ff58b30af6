import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stageLedger } from "../../../bronze/landing/ledger.js";
import { SESSION_ENDPOINTS } from "../../../bronze/openf1/endpoints.js";
import { answering, LAPS_ONLY, reply, setClock, startLake } from "./harness.js";

const BRONZE_ONLY = { ...LAPS_ONLY, tables: [] };
const SEASON = { seasons: [2025] };
const THREE_WEEKENDS = { races: 3, laps: 5, drivers: 3, sessions: ["Practice 1", "Sprint", "Qualifying", "Race"] };
const TOO_MUCH = reply(422, { detail: "You're likely asking for too much data at once." });

/** Every session's first rows carry its weekend's opening time, as they can in the real feed, and one has no pit rows. */
function sharingTimestamps(endpoint, key, rows) {
  const date = `2025-01-0${String(key)[5]}T00:00:00+00:00`;
  if (endpoint === "pit" && key === 2025017) return [];
  return rows.map((row, at) => (at < 2 && "date" in row ? { ...row, date } : row));
}

async function bronzeOf(lake) {
  const tables = SESSION_ENDPOINTS.map(
    (name) => `select '${name}' as endpoint, session_key, count(*) as rows, sum(hash(stored))::varchar as digest
      from (select * exclude (load_id, ingested_at) replace (parse_filename(source_url) as source_url) from bronze.raw_${name}) as stored group by all`,
  );
  return {
    rows: await lake.rows(`${tables.join(" union all ")} order by all`),
    loads: await lake.rows("select table_name, slice, status, row_count from bronze.loads order by all"),
  };
}

const HABITS = {
  "honours lists": (keys) => keys,
  "reads only the first key": (keys) => keys.slice(0, 1),
  "reads only the last key": (keys) => keys.slice(-1),
  "reads only two keys": (keys) => keys.slice(0, 2),
  "ignores a repeated filter": (keys) => (keys.length > 1 ? [] : keys),
};

test("any batching gives the Bronze of asking one session at a time", { timeout: 300_000 }, async () => {
  const start = () => startLake({ ...THREE_WEEKENDS, revise: sharingTimestamps }, {}, BRONZE_ONLY);
  const reference = await start();
  const keys = reference.server.sessions.map(({ key }) => key);
  for (const key of keys) {
    const { requests } = await reference.backfill({ sessions: [key] });
    expect(requests.filter((request) => request.includes("&"))).toEqual([]);
  }
  const expected = await bronzeOf(reference);
  const merged = await (await fetch(`${reference.server.openf1Url}/position?meeting_key=202501`)).json();
  expect(merged.length).toBeLessThan(reference.server.rows("position", "meeting_key=202501").length);

  const scenario = fc.record({
    first: fc.subarray(keys, { minLength: 1 }),
    longestList: fc.integer({ min: 2, max: 12 }),
    lockedAt: fc.integer({ min: 3, max: 30 }),
  });
  const habits = Object.keys(HABITS);
  for (const [at, drawn] of fc.sample(fc.noBias(scenario), { seed: 15, numRuns: habits.length + 2 }).entries()) {
    const habit = habits[at % habits.length];
    const lake = await start();
    lake.server.intercept = (request, response) => {
      const [path, query] = request.url.split("?");
      const listed = query.split("&");
      if (path.endsWith("/sessions") || path.endsWith("/meetings")) return false;
      if (lake.server.requests.length === drawn.lockedAt) return !!reply(401, "Session in progress")(response);
      if (listed.length > drawn.longestList) return !!TOO_MUCH(response);
      request.url = `${path}?${HABITS[habit](listed).join("&")}`;
      return false;
    };
    await lake.backfill({ sessions: drawn.first });
    if ((await lake.backfill(SEASON)).exitCode !== 0) expect((await lake.backfill(SEASON)).errors).toEqual([]);
    expect(await bronzeOf(lake), `a server that ${habit}: ${JSON.stringify(drawn)}`).toEqual(expected);
  }
});

test.each([
  ["honours lists", 3 + 1, 0],
  ["reads only the last key", 3 + 1 + 4, 1],
])("when every list comes back empty from a server that %s, it takes %i requests", async (habit, requests, found) => {
  const lake = await startLake({ races: 3 }, {}, BRONZE_ONLY);
  setClock(lake.server.sessions.at(-1).end + 3_600_000);
  const keeping = (kept) => (endpoint, key, rows) =>
    endpoint === "pit" ? rows.slice(0, key === 2025037 ? 0 : kept) : rows;
  lake.server.revise = keeping(0);
  await lake.backfill(SEASON);

  lake.server.revise = keeping(found);
  lake.server.intercept = (request) => {
    const [path, query] = request.url.split("?");
    request.url = `${path}?${HABITS[habit](query.split("&")).join("&")}`;
    return false;
  };
  expect((await lake.backfill(SEASON)).requests).toHaveLength(requests);
  expect((await lake.count("bronze.raw_pit")) > 0).toBe(found > 0);
});

test("one session whose rows are not JSON holds back no other in its list", async () => {
  const lake = await startLake();
  lake.server.intercept = answering(/laps.*2025017/, reply(200, '[{"a": [{"b": 1}]'));
  expect((await lake.backfill(SEASON)).errors).toEqual([expect.stringMatching(/2025017\) is not valid JSON/)]);
  expect(await lake.count("(select distinct session_key from silver.cleaned_laps)")).toBe(3);
});

test("a field that one session of a list has lost is missed, as it would be alone", async () => {
  const revise = (endpoint, key, rows) =>
    endpoint === "laps" && key === 2025017 ? rows.map(({ lap_duration: _, ...row }) => row) : rows;
  const lake = await startLake({ revise });
  expect((await lake.backfill(SEASON)).errors).toEqual([
    expect.stringMatching(/2025017\): the required field lap_dur/),
  ]);
});

test.each([
  ["every endpoint", /_key=/],
  ["intervals", /intervals/],
])("422 for all of %s is an overloaded server, and is not remembered", async (_what, pattern) => {
  const lake = await startLake({ races: 6 }, {}, BRONZE_ONLY);
  lake.server.intercept = answering(pattern, TOO_MUCH);
  const { exitCode, errors, requests } = await lake.backfill(SEASON);
  expect([exitCode, errors[0]]).toEqual([75, expect.stringContaining("overloaded")]);
  expect(requests.filter((request) => pattern.test(request)).length).toBeLessThan(45);

  lake.server.intercept = () => false;
  const recovered = await lake.backfill(SEASON);
  expect([recovered.errors, recovered.requests.filter((request) => request.includes("date"))]).toEqual([[], []]);
  expect(await lake.count("bronze.raw_intervals")).toBe(lake.server.rows("intervals").length);
});

test.each(["poll", "backfill"])(
  "a lake that was filled by meeting is repaired by the next %s, once",
  async (command) => {
    const lake = await startLake({}, {}, BRONZE_ONLY);
    const lost = { position: 1, pit: 0 };
    lake.server.revise = (endpoint, key, rows) => (key === 2025017 ? rows.slice(0, lost[endpoint]) : rows);
    setClock(Date.parse("2025-12-01"));
    await lake.backfill(SEASON);
    await lake.poll();
    // As version 0.1.0 left it: its addresses in the ledger, and no list of suspects.
    const byMeeting = (load) => ({
      ...load,
      source_url: load.source_url.replace(/session_key=(\d{6})\d/, "meeting_key=$1"),
    });
    await lake.running({ command: "backfill" }, (run) =>
      run.transact((draft) => stageLedger(draft, run.loads().map(byMeeting))),
    );
    const path = join(lake.dir, "_state/openf1.json");
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), suspect: undefined }));

    lake.server.revise = undefined;
    const next = () => lake[command]({ sessions: [2025027] });
    const { errors, requests } = await next();
    expect([errors, requests.filter((request) => /^(laps|drivers)/.test(request))]).toEqual([[], []]);
    for (const endpoint of Object.keys(lost)) {
      const current = `bronze.raw_${endpoint} semi join (from bronze.loads where status = 'current') using (load_id)`;
      expect(await lake.count(current)).toBe(lake.server.rows(endpoint).length);
    }
    expect((await next()).requests).toHaveLength(2);
  },
);
