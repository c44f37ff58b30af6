import fc from "fast-check";
import { expect, test } from "vitest";
import { driverList, sessionKinds } from "../../../bronze/openf1/choices.js";
import { SESSION_ENDPOINTS } from "../../../bronze/openf1/endpoints.js";
import { planBySeason } from "../../../bronze/openf1/plan.js";
import { pairs } from "../../../bronze/openf1/wanted.js";
import { backfillChoice, telemetrySettings } from "../../../jobs/formula1/openf1-flags.js";

const USUAL = ["Practice 1", "Practice 2", "Practice 3", "Qualifying", "Race"];
const SPRINT = ["Practice 1", "Sprint Qualifying", "Sprint", "Qualifying", "Race"];
const SEASON = Array.from({ length: 24 }, (_, round) =>
  (round % 4 === 1 ? SPRINT : USUAL).map((session_name, at) => ({
    year: 2025,
    meeting_key: round,
    session_key: round * 10 + at,
    session_name,
    date_start: new Date(Date.UTC(2025, 2, round * 7, at)).toISOString(),
  })),
).flat();
const WANTS = pairs(SEASON, SESSION_ENDPOINTS);

test("a season takes under 70 requests, with each race's intervals alone, and a weekend about 30", () => {
  const queries = planBySeason(WANTS).flat();
  expect(queries.length).toBeLessThan(70);
  const intervals = queries.filter(({ endpoint }) => endpoint === "intervals");
  expect(intervals.map(({ sessions }) => sessions.map(({ session_name }) => session_name).join()).sort()).toEqual([
    ...Array(24).fill("Race"),
    ...Array(2).fill("Sprint,Sprint,Sprint"),
  ]);
  expect(planBySeason(pairs(SEASON.slice(0, 5), SESSION_ENDPOINTS)).flat()).toHaveLength(30);
});

test("a plan asks for everything once, and never for two sessions of a weekend where the server would merge them", () => {
  const merged = ["position", "weather", "race_control", "team_radio", "intervals", "overtakes"];
  const nameOf = (endpoint, session) => `${endpoint}/${session.session_key}`;
  const property = fc.property(fc.subarray(WANTS), (wants) => {
    const queries = planBySeason([...wants, ...wants.slice(0, 3)]).flat();
    expect(queries.flatMap(({ endpoint, sessions }) => sessions.map((each) => nameOf(endpoint, each))).sort()).toEqual(
      wants.map(({ endpoint, session }) => nameOf(endpoint, session)).sort(),
    );
    const mixing = queries.filter(
      ({ endpoint, sessions }) =>
        merged.includes(endpoint) && new Set(sessions.map((each) => each.meeting_key)).size < sessions.length,
    );
    expect(mixing).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("lists of sessions and cars are read as people write them", () => {
  expect(sessionKinds.parse("Race, FP2,Sprint Qualifying")).toEqual(["race", "practice-2", "sprint-qualifying"]);
  expect(driverList.parse("ver, 04,44")).toEqual(["VER", "4", "44"]);
  for (const bad of ["", "race,", "constructor", "9839"]) {
    expect([sessionKinds.safeParse(bad).success, driverList.safeParse(bad).success]).toEqual([false, false]);
  }
});

test("a flag that would have no effect is refused", () => {
  expect(() => backfillChoice({ round: [1] })).toThrow(/--round needs a season/);
  expect(() => backfillChoice({ session: [1], sessions: ["race"] })).toThrow(/within --season or --meeting/);
  expect(() => backfillChoice({ season: [2025], drivers: ["1"] })).toThrow(/Add --telemetry/);
  expect(() => telemetrySettings({ sessions: ["race"] })).toThrow(/Add --telemetry/);
  expect(telemetrySettings({ telemetry: true })).toEqual({ F1LAKE_TELEMETRY: "race,sprint,qualifying" });
  expect(telemetrySettings({ telemetry: true, sessions: ["practice"], drivers: ["1", "NOR"] })).toEqual({
    F1LAKE_TELEMETRY: "practice",
    F1LAKE_TELEMETRY_DRIVERS: "1,NOR",
  });
});
