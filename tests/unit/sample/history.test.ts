import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { literal } from "../../../common/sql-text.js";
import { Database } from "../../../lake/duckdb/database.js";
import { startSampleServer } from "../../../sample/server.js";
import { scratchDir } from "../../support/scratch.js";
import { AFTER_EVERYTHING, ms, withServer } from "./support.js";

const server = await startSampleServer({ earlierSeasons: 3, earlierRaces: 4, laps: 10 });
const files = server.historyFiles();
const db = await Database.open();
afterAll(() => Promise.all([server.close(), db.close()]));

const folder = scratchDir();
for (const [name, text] of Object.entries(files)) {
  writeFileSync(join(folder, name), text);
  await db.run(`create table ${name.slice(0, -4)} as from read_csv(${literal(join(folder, name))}, nullstr = '\\N')`);
}
const count = async (sql) => (await db.rows(`select count(*)::integer as n from (${sql})`))[0].n;

test("has 14 files whose references hold", async () => {
  expect(Object.keys(files)).toHaveLength(14);
  for (const [table, lookUp, id] of [
    ["results", "races", "raceId"],
    ["results", "drivers", "driverId"],
    ["results", "constructors", "constructorId"],
    ["results", "status", "statusId"],
    ["qualifying", "drivers", "driverId"],
    ["races", "circuits", "circuitId"],
    ["races", "seasons", "year"],
    ["lap_times", "results", "raceId, driverId"],
  ]) {
    expect(await count(`from ${table} anti join ${lookUp} using (${id})`), `${table} to ${lookUp}`).toBe(0);
  }
  expect(await count("select resultId from results group by all having count(*) > 1")).toBe(0);
  expect(await count("select driverRef from drivers group by all having count(*) > 1")).toBe(0);
});

test("has Ergast's traps", async () => {
  expect(await count("select raceId, driverId from results group by all having count(*) > 1")).toBe(1);
  expect(await count("from results where grid = 0 and positionText = 'F'")).toBe(1);
  expect(await count("from results where grid = 0 and laps > 0")).toBeGreaterThan(0);
  expect(await count("from races a, races b where a.raceId < b.raceId and a.date > b.date")).toBeGreaterThan(0);
  expect(await count("from pit_stops where duration like '%:%'")).toBeGreaterThan(0);
  expect(await count("from races semi join qualifying using (raceId) anti join results using (raceId)")).toBe(1);
});

test("its last season has OpenF1's results", async () => {
  const results = await db.rows(`select 2025007 + 10 * round::integer as session_key, number::integer as driver_number,
      position::integer as position, points::double as points, milliseconds::integer as ms
    from results join races using (raceId) where year = 2025 order by round, positionOrder`);
  const feed = server.rows("session_result").filter((row) => row.session_key % 10 === 7);
  expect(results).toHaveLength(7 * 20);
  expect(results).toEqual(
    feed.map(({ session_key, driver_number, position, points, duration }) => ({
      session_key,
      driver_number,
      position,
      points,
      ms: duration && ms(duration),
    })),
  );
  const standings = await db.rows(`select points::double as points from driver_standings join races using (raceId)
    where year = 2025 and round = 7 order by position`);
  expect(standings).toEqual(
    server.rows("championship_drivers", 2025077).map((row) => ({ points: row.points_current })),
  );
});

test("is downloaded through a redirect, with a checksum, and can be resumed", () =>
  withServer({ earlierSeasons: 1, earlierRaces: 1, races: 1, drivers: 4, laps: 5 }, async (sample) => {
    const version = async () =>
      (await (await fetch(`${sample.kaggleUrl}/datasets/view/any/name`)).json()).currentVersionNumber;
    const download = async (query, headers) => {
      const response = await fetch(`${sample.kaggleUrl}/datasets/download/any/name${query}`, { headers });
      return { response, bytes: Buffer.from(await response.arrayBuffer()) };
    };
    const { response, bytes } = await download("");
    expect([await version(), response.redirected, bytes.toString("latin1", 0, 2)]).toEqual([3, true, "PK"]);
    expect(response.headers.get("x-goog-hash")).toBe(`md5=${createHash("md5").update(bytes).digest("base64")}`);
    expect((await download("", { range: "bytes=100-" })).bytes).toEqual(bytes.subarray(100));
    expect((await download("?datasetVersionNumber=4")).response.status).toBe(404);

    sample.now = AFTER_EVERYTHING;
    expect(await version()).toBe(4);
    expect((await download("")).bytes).not.toEqual(bytes);
    expect((await download("?dataset_version_number=3")).bytes).toEqual(bytes);
  }));
