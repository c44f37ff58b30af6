import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const replay = hasRecordings ? await startReplay() : undefined;
afterAll(() => replay?.close());

describe.skipIf(!hasRecordings)("OpenF1's 2025 season beside the history", () => {
  const lake = cliLake(replay);
  const values = async (sql) => (await lake.rows(sql)).map(Object.values);
  const LAST_RACE = `select driver_id, top_3, career_starts, grid_position, qualifying_gap_capped_pct, teammate_gap_capped_pct
    from gold.podium_features where season = 2025 and round = 24 and qualifying_position <= 3 order by qualifying_position`;
  let fromOpenF1 = [];
  let entriesFromOpenF1 = [];
  const REFS = `select session_key, driver_number, driver_ref, driver_name, driver_code, constructor_ref, race_ref, circuit_ref
    from silver.session_entries order by all`;
  const refsByHistory = [];

  beforeAll(async () => {
    await lake.ok("backfill", "--season", "2025");
    refsByHistory.push(await values(REFS));
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2024"));
    refsByHistory.push(await values(REFS));
    fromOpenF1 = await lake.rows(LAST_RACE);
    entriesFromOpenF1 = await values(
      "select count(distinct race_id), count(distinct driver_id) from gold.podium_features where season = 2025",
    );
    await lake.ok("import", join(RECORDINGS, "kaggle/through-2026"));
  });

  test("all 24 races map, with every driver and team", async () => {
    expect(
      await values("select count(*), count(distinct race_id) from silver.session_map where session_name = 'Race'"),
    ).toEqual([[24, 24]]);
    expect(
      await values(`select count(*) as results, count(driver_map.driver_id) as drivers, count(team_map.constructor_id) as teams
        from gold.grand_prix_results as result
        left join silver.driver_map using (race_id, driver_id, driver_number)
        left join silver.team_map using (meeting_key, team_name, constructor_id)
        where result.season = 2025`),
    ).toEqual([[479, 479, 479]]);
    expect(await values("from silver.driver_map where is_competing and matched_by is distinct from 'number'")).toEqual(
      [],
    );
  });

  test("refs and spellings are the same with no history, an old one and a current one", async () => {
    const current = await values(REFS);
    expect(current.length).toBeGreaterThan(2400);
    expect(refsByHistory).toEqual([current, current]);
  });

  test("season totals are the history's, and Doohan's six races do not outrank Gasly", async () => {
    const TOTALS = "driver_ref, wins, podiums, retirements, is_partial";
    expect(
      await values(`select ${TOTALS}, points, points_rank, fastest_laps from gold.season_drivers order by all`),
    ).toEqual(
      await values(`select ${TOTALS}, championship_points, championship_position, fastest_laps_since_2004
        from gold.driver_seasons where season = 2025 order by all`),
    );
    expect(
      await values(`select season_pace_rank from gold.season_drivers
        where driver_ref in ('doohan', 'norris') order by driver_ref`),
    ).toEqual([[null], [1]]);
  });

  test("about 99% of fastest laps agree", async () => {
    const [[compared, share]] = await values(`select count(*), avg(sources_agree::int) from gold.source_reconciliation
      where measure = 'fastest_lap_s' and session_name = 'Race'`);
    expect(compared).toBeGreaterThan(450);
    expect(share).toBeGreaterThan(0.98);
  });

  test("a history that ends in 2024 is carried through 2025 by OpenF1, and gives way when it catches up", async () => {
    expect(entriesFromOpenF1).toEqual([[24, 21]]);
    expect(await values("from silver.provisional_entries")).toEqual([]);
    const fromHistory = await lake.rows(LAST_RACE);
    expect(fromHistory).toHaveLength(3);
    expect(fromOpenF1).toEqual(fromHistory);
  });
});
