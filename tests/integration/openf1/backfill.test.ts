import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { selectSessions } from "../../../bronze/openf1/selection.js";
import { answering, reply, startLake } from "./harness.js";

const SEASON = { seasons: [2025] };
const sessionsWithLaps = async (lake) =>
  (await lake.rows("select distinct session_key from silver.cleaned_laps order by 1")).map((row) => row.session_key);

test("a season is asked for by meeting, lands whole, and costs two requests to repeat", async () => {
  const lake = await startLake();
  const first = await lake.backfill(SEASON);
  expect(first).toMatchObject({ errors: [], release: 1 });
  expect(first.requests).toHaveLength(2 + 2 * 14);
  expect(first.requests).toEqual(
    expect.arrayContaining(["laps?meeting_key=202501", "starting_grid?session_key=2025016"]),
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
  lake.server.intercept = answering(/stints\?meeting_key=202502/, reply(401, { detail: "Session in progress" }));
  const stopped = await lake.backfill(SEASON);
  expect(stopped.exitCode).toBe(75);
  expect(await sessionsWithLaps(lake)).toEqual([2025016, 2025017]);

  lake.server.intercept = () => false;
  const resumed = await lake.backfill(SEASON);
  expect(resumed.requests.slice(2).filter((request) => stopped.requests.includes(request))).toEqual([
    "stints?meeting_key=202502",
  ]);
  expect(await lake.count("silver.cleaned_laps")).toBe(lake.server.rows("laps").length);
});

test("one broken session holds back no other, and a broken side endpoint not even its session", async () => {
  const lake = await startLake();
  lake.server.intercept = answering(
    /stints\?(meeting_key=202501|session_key=2025017)|team_radio\?(meeting_key=202502|session_key=2025027)/,
    reply(500, "<html>"),
  );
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
  expect(requests.filter((request) => /team_radio.*=202504/.test(request))).toEqual([]);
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
  const tooMuch = answering(/laps\?(meeting_key=\d+|session_key=\d+)$/, reply(422, { detail: "too much" }));
  lake.server.intercept = tooMuch;
  const result = await lake.backfill({ ...SEASON, races: ["valdoria"], telemetry: true });
  expect(result.errors).toEqual([]);
  expect(result.requests).toEqual(
    expect.arrayContaining([
      "laps?session_key=2025017&driver_number<50",
      expect.stringMatching(/^car_data.*driver_number=1&date>=.*Z&date</),
    ]),
  );
  for (const [table, endpoint] of [
    ["laps", "laps"],
    ["telemetry", "car_data"],
    ["location", "location"],
  ]) {
    expect(await lake.count(`bronze.raw_${table}`), table).toBe(lake.server.rows(endpoint, 2025017).length);
  }
  expect((await lake.backfill({ sessions: [2025017], telemetry: true })).requests).toHaveLength(2);
});

const session = (session_key, session_name, meeting_name, ...places) => ({
  session_key,
  session_name,
  meeting_name,
  places,
  year: 2025,
  meeting_key: 1,
});
const CALENDAR = [
  session(1, "Race", "Spanish Grand Prix", "Barcelona", "Spain"),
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

test("a selector that names nothing, or two races, says what to choose", () => {
  expect(() => select({ ...SEASON, races: ["s"] })).toThrow(/could be 2025 Spanish.* or 2025 Belgian/);
  expect(() => select({ ...SEASON, races: ["ami"] })).toThrow(/Choose from: Spanish, Belgian/);
  expect(() => select({ seasons: [2019] })).toThrow(/no season 2019. Its data starts in 2023/);
  expect(() => select({ sessions: [99] })).toThrow(/no session 99/);
});
