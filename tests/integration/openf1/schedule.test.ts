import { expect, test } from "vitest";
import { findRelease } from "../../../lake/read/releases.js";
import { rollBack } from "../../../pipelines/upkeep/rollback.js";
import { answering, gapsOf, pipelineFor, reply, setClock, startLake } from "./harness.js";

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const endOf = (lake, key) => lake.server.sessions.find((session) => session.key === key).end;
const sessionsWithLaps = async (lake) =>
  (await lake.rows("select distinct session_key from silver.cleaned_laps order by 1")).map((row) => row.session_key);

async function pollAt(lake, time) {
  setClock(time);
  return lake.poll();
}

test("it starts with the latest weekend, waits until a session is historical, and idles on two requests", async () => {
  const lake = await startLake();
  const raceEnd = endOf(lake, 2025027);
  await pollAt(lake, raceEnd + 29 * MINUTE);
  expect(await sessionsWithLaps(lake)).toEqual([2025026]);
  expect(await lake.backfill({ sessions: [2025027] })).toMatchObject({
    exitCode: 75,
    errors: [expect.stringContaining("is not over yet")],
  });
  await pollAt(lake, raceEnd + 31 * MINUTE);
  expect(await sessionsWithLaps(lake)).toEqual([2025026, 2025027]);
  const idle = await pollAt(lake, raceEnd + 46 * MINUTE);
  expect(idle).toMatchObject({ exitCode: 0, release: undefined });
  expect(idle.requests).toHaveLength(2);
});

test("a weekend is looked at again after a day, a week and a month, and then only its provisional results", async () => {
  const lake = await startLake({ races: 1 });
  const end = endOf(lake, 2025017);
  await pollAt(lake, end + 60 * MINUTE);
  const looks = [];
  for (const days of [0.9, 1.1, 1.2, 6.9, 7.1, 29, 31, 32, 90]) {
    if (days === 6.9)
      lake.server.revise = (endpoint, _key, rows) =>
        endpoint === "laps" ? rows.map((row) => ({ ...row, st_speed: 333 })) : rows;
    const { requests, release } = await pollAt(lake, end + days * DAY);
    if (requests.length > 2) looks.push([days, requests.length, release]);
  }
  expect(looks).toEqual([
    [1.1, 20, undefined],
    [7.1, 20, 2],
    [29, 5, undefined],
    [31, 20, undefined],
    [90, 5, undefined],
  ]);
  expect(await lake.rows("select distinct st_speed_kph from silver.cleaned_laps")).toEqual([{ st_speed_kph: 333 }]);
});

test("a rolled-back session is a gap and comes back whole; a held reply is taken when a run accepts it", async () => {
  const lake = await startLake({ races: 1 });
  const end = endOf(lake, 2025017);
  await pollAt(lake, end - 200 * MINUTE);
  await pollAt(lake, end + 60 * MINUTE);
  await lake.running({ command: "rollback" }, async (run) => rollBack(run, await findRelease(run.writer.layout, "1")));
  expect((await pollAt(lake, end + 1.1 * DAY)).release).toBeUndefined();
  expect(await gapsOf(lake)).toMatchObject([{ lacks: expect.stringContaining("rolled back") }]);

  const keeping = (count) => (endpoint, key, rows) =>
    endpoint === "laps" && key === 2025017 ? rows.slice(0, count) : rows;
  lake.server.revise = keeping(-1);
  await pollAt(lake, end + 7.1 * DAY);
  expect(await lake.count("bronze.loads where slice = '2025017' and status = 'current'")).toBe(13);

  lake.server.revise = keeping(5);
  expect((await pollAt(lake, end + 31 * DAY)).exitCode).toBe(1);
  await lake.poll({ acceptShrunk: true });
  expect(await lake.count("silver.cleaned_laps where session_key = 2025017")).toBe(5);
});

test("old sessions that keep failing do not stall the schedule", async () => {
  const lake = await startLake({ races: 5, sessions: ["Race"] });
  await pollAt(lake, endOf(lake, 2025017) + 60 * MINUTE);
  lake.server.intercept = answering(/session_key=20250[234]7/, reply(500, "<html>"));
  expect((await pollAt(lake, endOf(lake, 2025057) + 60 * MINUTE)).exitCode).toBe(75);
  expect(await sessionsWithLaps(lake)).toEqual([2025017, 2025057]);
});

test.each([
  ["a race", 2025017, 12],
  ["qualifying", 2025016, -2],
])("%s that was read before its laps were complete is asked for again on the next run", async (_what, cut, laps) => {
  const lake = await startLake({ races: 1 });
  lake.server.revise = (endpoint, key, rows) => (endpoint === "laps" && key === cut ? rows.slice(0, laps) : rows);
  await pollAt(lake, endOf(lake, cut) + 35 * MINUTE);
  expect(await gapsOf(lake)).toMatchObject([{ lacks: expect.stringContaining("many laps") }]);
  lake.server.revise = (_endpoint, _key, rows) => rows;
  await pollAt(lake, endOf(lake, cut) + 50 * MINUTE);
  expect(await lake.count("silver.cleaned_laps")).toBe(lake.server.rows("laps").length);
  expect((await lake.poll()).requests).toHaveLength(2);
});

test("a podium that changes after the race is corrected at the next look", async () => {
  const lake = await startLake({ races: 1 }, {}, pipelineFor("silver.cleaned_session_result"));
  const podium = () =>
    lake.rows(
      "select driver_number from silver.cleaned_session_result where session_key = 2025017 and position <= 2 order by position",
    );
  await pollAt(lake, endOf(lake, 2025017) + 60 * MINUTE);
  const provisional = await podium();
  const swapped = (row) => ({ ...row, position: { 1: 2, 2: 1 }[row.position] ?? row.position });
  lake.server.revise = (endpoint, _key, rows) => (endpoint === "session_result" ? rows.map(swapped) : rows);
  await pollAt(lake, endOf(lake, 2025017) + 1.1 * DAY);
  expect(provisional).toHaveLength(2);
  expect(await podium()).toEqual(provisional.toReversed());
});

test("an empty reply soon after a session is not final, for the schedule or for a backfill", async () => {
  for (const fetch of [(lake) => lake.poll(), (lake) => lake.backfill({ sessions: [2025017] })]) {
    const lake = await startLake({ races: 1 });
    lake.server.intercept = answering(/\/laps\?/, reply(404, { detail: "No results found." }));
    setClock(endOf(lake, 2025017) + 40 * MINUTE);
    expect((await fetch(lake)).errors).toEqual([]);
    expect(await lake.count("silver.cleaned_laps")).toBe(0);
    lake.server.intercept = () => false;
    setClock(endOf(lake, 2025017) + 55 * MINUTE);
    await fetch(lake);
    expect(await sessionsWithLaps(lake)).toContain(2025017);
  }
});

test("it catches up after months, across New Year, and a backfill leaves its position alone", async () => {
  const lake = await startLake({ firstSeason: 2024, seasons: 2, races: 3, sessions: ["Race"] });
  await pollAt(lake, endOf(lake, 2024027) + DAY);
  const later = endOf(lake, 2025027) + 60 * DAY;
  setClock(endOf(lake, 2025027) + DAY);
  await lake.backfill({ sessions: [2025027] });

  const gaps = await gapsOf(lake);
  expect(gaps).toMatchObject(
    [2024037, 2025017].map((key) => ({ what: expect.stringContaining(`${key}`), is_overdue: true })),
  );

  expect((await pollAt(lake, later)).errors).toEqual([]);
  expect((await sessionsWithLaps(lake)).slice(0, 4)).toEqual([2024027, 2024037, 2025017, 2025027]);
  const newYear = await pollAt(lake, Date.parse("2026-01-02"));
  expect(newYear.requests.slice(0, 2)).toEqual(["sessions?year=2025&year=2026", "meetings?year=2025&year=2026"]);
  expect(await pollAt(lake, Date.parse("2026-01-02T00:15Z"))).toMatchObject({
    errors: [],
    release: undefined,
    requests: { length: 2 },
  });
});
