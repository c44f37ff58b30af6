import { expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { openF1Source } from "../../../bronze/openf1/source.js";
import { answering, gapsOf, pipelineFor, reply, setClock, startLake } from "./harness.js";

const DAY = 24 * 3_600_000;
const WORLD = {
  firstSeason: 2023,
  seasons: 3,
  earlierSeasons: 1,
  earlierRaces: 2,
  sessions: ["Practice 1", "Qualifying", "Race"],
};
const PIPELINE = { ...pipelineFor("silver.races", "silver.results"), sources: [openF1Source, ergastSource] };
const start = () => startLake(WORLD, {}, PIPELINE);

const racesWith = async (lake, endpoint) =>
  (await lake.rows(`select distinct meeting_key from bronze.raw_${endpoint} order by 1`)).map((row) => row.meeting_key);
const endOf = (lake, key) => lake.server.sessions.find((session) => session.key === key).end;

/** Kaggle stays at the version that it had at this time. */
async function holdHistoryAt(lake, time) {
  setClock(time);
  lake.server.intercept = undefined;
  const view = await (await fetch(`${lake.server.kaggleUrl}/datasets/view/a/b`)).json();
  lake.server.intercept = answering(/datasets\/view/, reply(200, view));
}

test("a first run fetches only the results, grids and entrants after the history's end, and keeps them fresh", async () => {
  const lake = await start();
  await holdHistoryAt(lake, endOf(lake, 2024017) + DAY);
  const now = endOf(lake, 2025027) + 40 * DAY;
  setClock(now);
  expect((await lake.poll()).errors).toEqual([]);
  for (const endpoint of ["drivers", "session_result", "starting_grid"])
    expect(await racesWith(lake, endpoint)).toEqual([202402, 202501, 202502]);
  expect(await racesWith(lake, "laps")).toEqual([202502]);
  expect(await lake.count("bronze.loads where slice = '2025011'")).toBe(0);
  expect(await gapsOf(lake)).toEqual([]);
  expect((await lake.poll()).requests).toHaveLength(3);

  lake.server.revise = (endpoint, key, rows) =>
    endpoint === "session_result" && key === 2024027 ? rows.map((row) => ({ ...row, points: 99 })) : rows;
  setClock(now + 8 * DAY);
  expect((await lake.poll()).requests).toHaveLength(3 + 3 * 3);
  expect(await lake.count("bronze.raw_session_result where points = 99")).toBe(4);

  lake.server.intercept = () => false;
  setClock(now + 16 * DAY);
  expect((await lake.poll()).requests.filter((request) => request.includes("session_key"))).toEqual([]);
  await lake.backfill({ sessions: [2025017] });
  expect(await racesWith(lake, "laps")).toEqual([202501, 202502]);
});

test("with Kaggle down it gets the latest season, and the rest once a history from before 2023 arrives", async () => {
  const lake = await start();
  lake.server.intercept = answering(/datasets/, reply(503, ""));
  setClock(Date.parse("2026-01-20"));
  expect((await lake.poll()).exitCode).toBe(75);
  expect(await racesWith(lake, "session_result")).toEqual([202501, 202502]);

  await holdHistoryAt(lake, Date.parse("2022-12-31"));
  setClock(Date.parse("2026-01-21"));
  expect((await lake.poll()).errors).toEqual([]);
  expect(await racesWith(lake, "session_result")).toEqual([202301, 202302, 202401, 202402, 202501, 202502]);
});
