import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { folderOf } from "../api/support.js";

let now = 0;
const server = await startSampleServer({
  races: 4,
  drivers: 8,
  laps: 8,
  sessions: ["Practice 2", "Qualifying", "Race"],
  earlierSeasons: 2,
  earlierRaces: 4,
  faults: false,
  now: () => now,
});
afterAll(() => server.close());
const lake = cliLake(server);
const TABLES = ["driver_ratings", "race_forecasts", "title_odds"];
const contents = (prefix = "") =>
  Promise.all(TABLES.map((name) => lake.rows(`from gold.${prefix}${name} order by all`)));
const predict = async (...args) => JSON.parse((await lake.ok("predict", "--format", "json", ...args)).stdout);
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

/** Fetches a session of the last season, some hours after it. */
async function runAfter(name, round = 3) {
  const session = server.sessions.filter((each) => each.name === name).at(round - 5);
  now = session.end + 3 * 3600_000;
  await lake.ok("backfill", "--session", `${session.key}`);
}

let midweek = [];

test("an untrained lake has none, and `train` forecasts the next race from the last one's entrants", async () => {
  await runAfter("Race", 2);
  await lake.ok("import", "kaggle:fictional/history");
  expect(await contents()).toEqual([[], [], []]);
  await lake.ok("train");
  expect(await lake.run("predict")).toMatchObject({ code: 75, stderr: expect.stringContaining("--before-qualifying") });
  midweek = await predict("--before-qualifying");
  expect(midweek.map(({ round }) => round)).toEqual(Array(8).fill(3));
  expect(total(midweek, "win_probability")).toBeCloseTo(1, 6);
  expect((await lake.ok("predict", "--before-qualifying")).stdout).toMatch(
    /In 5 earlier races, the favourite before qualifying won \d+% .*Title odds after round 2.* this point of the calendar.* of 1 earlier season/s,
  );
});

test("it says why a race has no forecast", async () => {
  const ask = (...args) => lake.run("predict", "--before-qualifying", ...args);
  expect(await ask("--round", "4")).toMatchObject({ code: 75, stderr: expect.stringMatching(/Only the next race/) });
  expect((await ask("--season", "2023", "--round", "2")).stderr).toMatch(/needs the results of 5 earlier races/);
});

test("practice revises the forecast, and neither qualifying nor the race changes what came before", async () => {
  await runAfter("Practice 2");
  const friday = await predict("--before-qualifying");
  expect(friday).not.toEqual(midweek);
  await runAfter("Qualifying");
  const saturday = await predict();
  expect(total(saturday, "win_probability")).toBeCloseTo(1, 6);
  const stored = "from gold.race_forecasts where race_ref <= '2025-03' order by all";
  const before = await lake.rows(stored);
  const podiums = before.filter(({ race_ref, stage }) => race_ref === "2025-03" && stage === "after_qualifying");
  expect(podiums.map(({ podium_probability }) => podium_probability).sort()).toEqual(
    saturday.map(({ probability }) => probability).sort(),
  );
  await runAfter("Race");
  expect(await lake.rows(stored)).toEqual(before);
  expect(await predict("--before-qualifying", "--round", "3")).toEqual(friday);
  expect(await lake.rows("select max(race_ref) as latest from gold.title_odds")).toEqual([{ latest: "2025-03" }]);
});

test("the tables give way to a user's, are made afresh with the same rows, and take their names back", async () => {
  const [kept, next] = [await contents(), await predict("--before-qualifying")];
  const folder = folderOf(Object.fromEntries(TABLES.map((name) => [`${name}.sql`, "select 1 as mine"])));
  await lake.ok("rebuild", "--pipeline", folder);
  expect(await contents()).toEqual(TABLES.map(() => [{ mine: 1 }]));
  expect(await contents("builtin_")).toEqual(kept);
  expect(await predict("--before-qualifying")).toEqual(next);
  await lake.ok("rebuild", "--pipeline", "formula1");
  expect(await contents()).toEqual(kept);
  await lake.ok("verify");
});
