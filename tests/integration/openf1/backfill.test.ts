import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { selectSessions } from "../../../bronze/openf1/selection.js";
import { answering, reply, startLake } from "./harness.js";

const SEASON = { seasons: [2025] };
const keys = (...listed) => listed.map((key) => `session_key=${key}`).join("&");
const sessionsWithLaps = async (lake) =>
  (await lake.rows("select distinct session_key from silver.cleaned_laps order by 1")).map((row) => row.session_key);

test("a season is asked for across weekends, lands whole, and costs two requests to repeat", async () => {
  const lake = await startLake();
  const first = await lake.backfill(SEASON);
  expect(first).toMatchObject({ errors: [], release: 1 });
  expect(first.requests).toHaveLength(2 + 8 + 4 * 2 + 2 + 1);
  expect(first.requests).toEqual(
    expect.arrayContaining([
      `laps?${keys(2025016, 2025017, 2025026, 2025027)}`,
      `position?${keys(2025016, 2025026)}`,
      `starting_grid?${keys(2025016, 2025026)}`,
      "intervals?session_key=2025017",
    ]),
  );
  for (const endpoint of [
    "sessions",
    "drivers",
    "laps",
    "intervals",
    "session_result",
    "starting_grid",
    "championship_teams",
  ]) {
    expect(await lake.count(`bronze.raw_${endpoint} where unparsed is null`), endpoint).toBe(
      lake.server.rows(endpoint).length,
    );
  }
  expect(readdirSync(join(lake.dir, "_state/inbox"))).toEqual([]);

  expect(await lake.backfill(SEASON)).toMatchObject({
    release: undefined,
    requests: ["sessions?year=2025", "meetings?year=2025"],
  });
  lake.server.revise = (_endpoint, _key, rows) => rows.toReversed();
  const forced = await lake.backfill({ sessions: [2025017], force: true });
  expect(forced).toMatchObject({ errors: [], release: undefined });
  expect(forced.requests).toEqual(
    expect.arrayContaining(["laps?session_key=2025017", "starting_grid?session_key=2025016"]),
  );
});

test("an interrupted backfill publishes what is whole and resumes without asking twice", async () => {
  const lake = await startLake();
  const asked = [];
  for (const lockedFrom of [/race_control.*2025027/, /position.*2025027/]) {
    lake.server.intercept = answering(lockedFrom, reply(401, { detail: "Session in progress" }));
    const stopped = await lake.backfill(SEASON);
    expect(stopped.exitCode).toBe(75);
    asked.push(...stopped.requests.slice(2, -1));
  }
  expect(await sessionsWithLaps(lake)).toEqual([2025016, 2025017, 2025026, 2025027]);

  lake.server.intercept = () => false;
  asked.push(...(await lake.backfill(SEASON)).requests.slice(2));
  expect([asked.length, new Set(asked).size]).toEqual([19, 19]);
  expect(readdirSync(join(lake.dir, "_state/inbox"))).toEqual([]);
  expect(await lake.count("silver.cleaned_laps")).toBe(lake.server.rows("laps").length);
});

test("one broken session holds back no other, and a broken side endpoint not even its session", async () => {
  const lake = await startLake();
  lake.server.intercept = answering(/stints.*2025017|team_radio.*2025027/, reply(500, "<html>"));
  const result = await lake.backfill(SEASON);
  expect(result).toMatchObject({
    exitCode: 75,
    errors: [expect.stringContaining("stints?session_key=2025017"), expect.stringContaining("team_radio")],
  });
  expect(await sessionsWithLaps(lake)).toEqual([2025016, 2025026, 2025027]);
  expect(await lake.count("bronze.loads where slice = '2025017'")).toBe(0);

  lake.server.intercept = () => false;
  expect((await lake.backfill(SEASON)).errors).toEqual([]);
  expect(await lake.count("bronze.raw_laps")).toBe(lake.server.rows("laps").length);
});

test("endpoints that are broken for good hold back no session, and are soon left alone", async () => {
  const lake = await startLake({ races: 4, sessions: ["Practice 1", "Practice 2", "Qualifying", "Race"] });
  lake.server.intercept = (request, response) =>
    answering(/team_radio|meetings/, reply(500, "<html>"))(request, response) ||
    answering(/championship_/, reply(404, { detail: "Not Found" }))(request, response);
  const { exitCode, requests } = await lake.backfill(SEASON);
  expect(exitCode).toBe(1);
  expect(await lake.count("silver.cleaned_laps")).toBe(lake.server.rows("laps").length);
  expect(requests.filter((request) => /team_radio.*=20250\d[267]/.test(request))).toEqual([]);
  expect(await lake.count("bronze.loads where table_name similar to '.*(radio|championship|meetings).*'")).toBe(0);
});

test("an outage ends the run early and stores nothing as empty", async () => {
  const lake = await startLake({ races: 4 });
  lake.server.intercept = answering(/_key=/, reply(504, "timeout"));
  const result = await lake.backfill(SEASON);
  expect(result).toMatchObject({ exitCode: 75, release: undefined });
  expect(result.errors.at(-1)).toMatch(/seems to be down/);
  expect(result.requests).toHaveLength(2 + 5 + (3 + 3) * 2);
});

test("a reply that is too much is split until it fits, with no row lost or doubled", async () => {
  const lake = await startLake({ races: 1, laps: 5, drivers: 3 });
  lake.server.maxRows = 900;
  const tooMuch = answering(/laps.*&session_key/, reply(422, { detail: "too much" }));
  lake.server.intercept = tooMuch;
  expect((await lake.backfill(SEASON)).requests).toContain("laps?session_key=2025017");
  const result = await lake.backfill({ ...SEASON, races: ["valdoria"], telemetry: true });
  expect(result.errors).toEqual([]);
  expect(result.requests).toContainEqual(expect.stringMatching(/^car_data.*driver_number=1&date>=.*Z&date</));
  for (const [table, endpoint] of [
    ["laps", "laps"],
    ["telemetry", "car_data"],
    ["location", "location"],
  ]) {
    expect(await lake.count(`bronze.raw_${table} where session_key = 2025017`), table).toBe(
      lake.server.rows(endpoint, 2025017).length,
    );
  }
  expect((await lake.backfill({ sessions: [2025017], telemetry: true })).requests).toHaveLength(2);
});

const session = (session_key, session_name, meeting_name, ...places) => ({
  session_key,
  session_name,
  meeting_name,
  places,
  year: 2025,
  meeting_key: meeting_name,
});
const CALENDAR = [
  session(1, "Race", "Spanish Grand Prix", "Barcelona", "Spain"),
  { ...session(8, "Race", "Emilia Romagna Grand Prix", "Imola", "Italy"), is_cancelled: true },
  session(2, "Sprint", "Belgian Grand Prix", "Spa-Francorchamps", "Belgium"),
  session(3, "Race", "Belgian Grand Prix", "Spa-Francorchamps", "Belgium"),
  session(4, "Practice 1", "Belgian Grand Prix", "Spa-Francorchamps", "Belgium"),
  session(5, "Race", "São Paulo Grand Prix", "São Paulo", "Brazil"),
  session(6, "Race", "Miami Grand Prix", "Miami", "United States"),
  session(7, "Race", "United States Grand Prix", "Austin", "United States"),
];
const select = (selectors) =>
  selectSessions(CALENDAR, { seasons: [], meetings: [], sessions: [], races: [], ...selectors }).map(
    (each) => each.session_key,
  );

test.each([
  ["spa", 3],
  ["SAO PAULO", 5],
  ["brazil", 5],
  ["spanish gp", 1],
  ["United States Grand Prix", 7],
  ["belg", 3],
  ["usa", 7],
  ["united states", 7],
])("--race %s picks the race itself", (name, key) => {
  expect(select({ ...SEASON, races: [name] })).toEqual([key]);
});

test.each([
  [{ rounds: [2] }, [3]],
  [{ rounds: [1, 2], kinds: ["sprint", "practice"] }, [2, 4]],
  [{ races: ["spa"], kinds: ["all"] }, [2, 3, 4]],
  [{ rounds: [5], races: ["miami"] }, [6, 7]],
  [{ kinds: ["sprint"], sessions: [1] }, [1, 2]],
])("%j picks %j, and a cancelled race has no round", (selectors, expected) => {
  expect(select({ ...SEASON, ...selectors })).toEqual(expected);
});

test("a selector that names nothing, or two races, says what to choose", () => {
  expect(() => select({ ...SEASON, races: ["s"] })).toThrow(/could be 2025 Spanish.* or 2025 Belgian/);
  expect(() => select({ ...SEASON, races: ["ami"] })).toThrow(/Choose from: Spanish, Emilia Romagna, Belgian/);
  for (const round of [0, 6]) expect(() => select({ ...SEASON, rounds: [round] })).toThrow(/rounds 1 to 5/);
  expect(() => select({ ...SEASON, rounds: [1], kinds: ["sprint"] })).toThrow(/no sprint session. It has: Race/);
  expect(() => select({ seasons: [2019] })).toThrow(/no season 2019. Its data starts in 2023/);
  expect(() => select({ sessions: [99] })).toThrow(/no session 99/);
});
