import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";

const [SEASON, ROUNDS] = [2025, 3];
const DAY_MS = 86_400_000;
const SESSIONS = ["Qualifying", "Sprint Qualifying", "Sprint", "Race"];
const server = await startSampleServer({
  races: ROUNDS,
  drivers: 6,
  laps: 5,
  earlierSeasons: 1,
  earlierRaces: 2,
  faults: false,
  sessions: SESSIONS,
});
afterAll(() => server.close());

const races = server.sessions.filter(({ name }) => name === "Race");
const LOADS = {
  history: ["import", "kaggle:jtrotman/formula-1-race-data"],
  f1db: ["import", "f1db"],
  openf1: ["backfill", "--season", SEASON],
};

/** A lake that has met each source in turn, as it was two days after the given round. */
async function answersAfter(loads) {
  const lake = cliLake(server, { F1LAKE_F1DB_URL: server.f1dbUrl });
  for (const [source, round] of loads) {
    server.now = () => races[round - 1].end + 2 * DAY_MS;
    await lake.ok(...LOADS[source]);
  }
  const ofSeason = (columns, table) =>
    lake.rows(`select race_ref, ${columns} from ${table} where season = ${SEASON} order by all`);
  return {
    drivers: await ofSeason(
      "driver_ref, points, wins, if(points > 0, position, null) as position",
      "gold.driver_championship",
    ),
    constructors: await ofSeason(
      "constructor_ref, points, wins, if(points > 0, position, null) as position",
      "gold.constructor_championship",
    ),
    results: await ofSeason("driver_ref, constructor_ref, position, points", "gold.grand_prix_results"),
  };
}

test("the three sources in any order, each cut at any round, give the standings of the newest with nothing doubled", async () => {
  const whole = await answersAfter([["history", ROUNDS]]);
  const sources = Object.keys(LOADS);
  const cuts = fc.array(fc.integer({ min: 1, max: ROUNDS }), { minLength: 3, maxLength: 3 });
  const draws = fc.sample(fc.tuple(fc.shuffledSubarray(sources, { minLength: 3 }), cuts), { seed: 25, numRuns: 3 });
  for (const [order, rounds] of draws) {
    const newest = `${SEASON}-0${Math.max(...rounds)}`;
    const loads = order.map((source, index) => [source, rounds[index]]);
    for (const [name, rows] of Object.entries(await answersAfter(loads))) {
      expect(rows.at(-1).race_ref).toBe(newest);
      expect(rows, `${name} after ${loads.join("; ")}`).toEqual(
        whole[name].filter(({ race_ref }) => race_ref <= newest),
      );
    }
  }
}, 240_000);
