import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { RECIPES } from "../integration/cookbook/recipes.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";

const ENTRIES = `select season, driver_ref, constructor_ref from silver.f1db_entries where is_start
  order by season, round, session_name, position_order`;
const CIRCUITS = "select circuit_ref, country from silver.f1db_races order by season, round";

describe.skipIf(!hasRecordings)("F1DB's releases", () => {
  const lake = cliLake();
  const alone = {};
  const older = {};
  const careersThatDiffer = () =>
    lake.rows(`select driver_ref from silver.f1db_drivers
      left join (
        select f1db_driver_id, count(distinct (season, round)) filter (is_start) as starts,
          count(distinct (season, round)) filter (is_fastest_lap) as fastest_laps, count(*) filter (is_grand_slam) as slams
        from silver.f1db_entries where session_name = 'Race' group by all
      ) using (f1db_driver_id)
      where (total_starts, total_fastest_laps, total_grand_slams)
        <> (coalesce(starts, 0), coalesce(fastest_laps, 0), coalesce(slams, 0))`);

  beforeAll(async () => {
    await lake.ok("import", join(RECORDINGS, "f1db/f1db-csv-2024-07.zip"));
    [older.races] = await lake.rows(
      "select max(season) as season, count(layout_ref) as layouts from silver.f1db_races",
    );
    older.quarantine = await lake.rows("from silver.quarantine");
    await lake.ok("import", join(RECORDINGS, "f1db/f1db-csv-2026.11.tgz"));
    [alone.entries, alone.circuits] = [await lake.rows(ENTRIES), await lake.rows(CIRCUITS)];
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
  });

  test("the older schema reads whole, and the newer replaces it", async () => {
    expect(older).toEqual({ races: { season: 2024, layouts: 0 }, quarantine: [] });
    expect(await lake.rows("from silver.f1db_races where layout_ref is null")).toEqual([]);
    expect(await careersThatDiffer()).toEqual([]);
  });

  test("every starter is matched, but for one in a Formula 2 car whom the history leaves out", async () => {
    expect(
      await lake.rows("select driver_ref from silver.f1db_drivers where total_starts > 0 and matched_by is null"),
    ).toEqual([{ driver_ref: "perrot" }]);
    expect(
      await lake.rows("from silver.f1db_entries where is_start and (race_id is null or constructor_id < 0)"),
    ).toEqual([]);
    const unfound =
      "select driver_ref from silver.results join silver.drivers using (driver_id) anti join silver.f1db_drivers using (driver_id) where is_start";
    expect(await lake.rows(unfound)).toEqual([]);
  });

  test("refs made without the history are nearly all the history's, and all since 2016", async () => {
    const entries = await lake.rows(ENTRIES);
    const differing = (ref) => entries.filter((entry, at) => entry[ref] !== alone.entries[at][ref]);
    for (const ref of ["driver_ref", "constructor_ref"]) {
      expect(differing(ref).length / entries.length).toBeLessThan(0.005);
      expect(differing(ref).filter(({ season }) => season >= 2016)).toEqual([]);
    }
    expect(await lake.rows(CIRCUITS)).toEqual(alone.circuits);
  });

  const values = async (sql) => (await lake.rows(sql)).map(Object.values);

  test("Gold's careers are F1DB's own totals, but for the pole at São Paulo in 2022", async () => {
    expect(
      await values(`select driver_ref, poles - total_poles from gold.driver_careers join silver.f1db_drivers using (driver_id, driver_ref)
        where (starts, wins, podiums, poles, fastest_laps, grand_slams)
          is distinct from (total_starts, total_wins, total_podiums, total_poles, total_fastest_laps, total_grand_slams)
        order by 1`),
    ).toEqual([
      ["kevin_magnussen", -1],
      ["russell", 1],
    ]);
  });

  test("the sum of two laps is no qualifying lap, and no name keeps a web page's entity", async () => {
    expect(
      await values("select q1_ms, q2_ms from silver.race_entries where race_ref = '2005-03' and driver_ref = 'alonso'"),
    ).toEqual([[89_848, 92_054]]);
    expect(
      await values("from gold.source_reconciliation where measure = 'q1_s' and abs(f1db_value - history_value) > 5"),
    ).toEqual([]);
    expect(
      await values("select constructor_name from gold.constructor_careers where constructor_name like '%&%'"),
    ).toEqual([["Lotus-Pratt & Whitney"]]);
  });

  test("the cookbook's questions on the record book have their answers", async () => {
    const first = async (question) => (await values(RECIPES[question]))[0];
    expect(await first("Which engines have won the most?")).toEqual(["Ferrari", 251, 255, 276, 16]);
    expect(await first("Which lap records have stood longest?")).toEqual([
      "Bahrain International Circuit",
      90.252,
      "Michael Schumacher",
      2004,
    ]);
  });

  test("F1DB mends the history, and each layout has its own record", async () => {
    expect(
      await values(
        "select position, points from gold.grand_prix_results where race_ref = '2026-04' and driver_ref = 'leclerc'",
      ),
    ).toEqual([[8, 4]]);
    expect(await values("select lap_record_ms from gold.circuit_records where circuit_ref = 'bahrain'")).toEqual([
      [90_252],
    ]);
    expect(await values("select season, is_current_layout from gold.lap_records where lap_record_ms = 55404")).toEqual([
      [2020, false],
    ]);
    expect(await values("select wins, titles from gold.engine_careers where engine_ref = 'ford'")).toEqual([[176, 10]]);
    expect(await values("select count(*) from gold.doubts where severity <> 'settled'")).toEqual([[7]]);
  });
});
