import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";
import { buildHistory, pick } from "../unit/history/support.js";

const replay = hasRecordings ? await startReplay("--merge-keys") : undefined;
afterAll(() => replay?.close());

const CHAMPIONSHIPS = { driver: "gold.driver_championship", constructor: "gold.constructor_championship" };
const OPENF1 = ["sessions", "meetings", "drivers", "session_result", "starting_grid"].map(
  (name) => `silver.cleaned_${name}`,
);
const BY_RACE = ["results", "sprint_results", "qualifying", "driver_standings", "constructor_standings"];

const standingsIn = (rows, who) =>
  pick(
    rows,
    "race_ref",
    `${who}_ref`,
    "position",
    "points",
    "wins",
    "podiums",
    "is_final_round",
    "is_latest_round",
  ).sort();

describe.skipIf(!hasRecordings)("the history of 2025, cut short, with OpenF1 supplying the rest", () => {
  const lake = cliLake(replay);
  const whole = {};

  beforeAll(async () => {
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
    await lake.ok("backfill", "--season", "2025");
    for (const name of [...OPENF1, ...Object.values(CHAMPIONSHIPS), "silver.races"]) {
      whole[name] = await lake.rows(`from ${name} where season = 2025`);
    }
    for (const name of BY_RACE) {
      whole[name] = await lake.rows(
        `from silver.${name} semi join (from silver.races where season = 2025) using (race_id)`,
      );
    }
    for (const name of ["circuits", "constructors", "status"]) whole[name] = await lake.rows(`from silver.${name}`);
    whole.veterans = await lake.rows(
      "from silver.drivers semi join (from gold.driver_seasons where season < 2025) using (driver_id)",
    );
    whole.drivers = await lake.rows("from silver.drivers");
  });

  // Every other copy also lacks the rest of the calendar. None has a driver before the first race.
  test.each(Array.from({ length: 24 }, (_, round) => round))("after round %i gives the same standings", async (cut) => {
    const held = whole["silver.races"].filter(({ round }) => round <= cut);
    const upToCut = (name) => whole[name].filter(({ race_id }) => pick(held, "race_id").includes(race_id));
    const known = new Set(pick([...whole.veterans, ...upToCut("results")], "driver_id"));
    const built = await buildHistory(Object.values(CHAMPIONSHIPS), {
      ...Object.fromEntries(OPENF1.map((name) => [name, whole[name]])),
      ...Object.fromEntries(BY_RACE.map((name) => [`silver.${name}`, upToCut(name)])),
      "silver.races": cut % 2 === 0 ? held : whole["silver.races"],
      "silver.drivers": whole.drivers.filter(({ driver_id }) => known.has(driver_id)),
      "silver.circuits": whole.circuits,
      "silver.constructors": whole.constructors,
      "silver.status": whole.status,
    });
    for (const [who, table] of Object.entries(CHAMPIONSHIPS)) {
      expect(standingsIn(built[table], who)).toEqual(standingsIn(whole[table], who));
      expect(built[table].filter((row) => row.is_provisional !== row.round > cut)).toEqual([]);
    }
  });
});
