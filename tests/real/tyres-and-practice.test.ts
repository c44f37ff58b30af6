// Holds the figures of docs/tyres-and-practice.md. The methods were chosen on 2024, and these are of 2025.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sessionCoverage } from "../../gold/sessions/session_coverage.js";
import { tyreWear } from "../../gold/sessions/tyre_wear.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { buildTables } from "../support/build-table.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const replay = hasRecordings ? await startReplay("--whole-seasons") : undefined;
afterAll(() => replay?.close());

const RACE_LAPS = `select laps.*, lap_number - first_lap + 1 > 2 / 3 * stint_laps as is_hidden,
    dense_rank() over (partition by session_key order by laps.constructor_ref) % 2 as half
  from silver.enriched_laps as laps
  inner join gold.stints using (session_key, driver_number, stint_number)
  where laps.session_name = 'Race'`;

describe.skipIf(!hasRecordings)("tyres and practice in 2025", () => {
  const lake = cliLake(replay);
  const first = async (sql) => (await lake.rows(sql))[0];
  beforeAll(() => lake.ok("backfill", "--season", 2025, "--sessions", "race,practice"));

  /** Fits the race laps that meet `condition`, and returns the wear that is known as SQL. */
  async function wearOf(condition) {
    const laps = await lake.rows(`select session_key, session_kind, driver_number, stint_number, lap_number, compound,
        tyre_age_laps, lap_duration_s, is_in_traffic, is_clean_lap, is_raining, is_tyre_data_doubtful, is_phantom_lap
      from (${RACE_LAPS}) where ${condition}`);
    const coverage = await lake.rows("select season, session_key, drivers_missing_laps from gold.session_coverage");
    const built = await buildTables(
      [tyreWear],
      [
        [enrichedLaps, laps],
        [sessionCoverage, coverage],
      ],
    );
    const rows = built["gold.tyre_wear"]
      .filter((row) => row.wear_s !== null)
      .map(
        (row) => `(${row.session_key}, '${row.compound}', ${row.wear_s}, ${row.wear_error_s}, ${row.fuel_and_track_s})`,
      );
    return `(from (values ${rows}) as wear (session_key, compound, wear_s, wear_error_s, fuel_and_track_s))`;
  }

  test("pooled wear predicts the hidden last third of a stint better than no wear or the stint's own slope", async () => {
    const error = (slope) => `round(avg(abs(lap_duration_s - mean_s - (${slope}) * (lap_number - mean_lap))), 2)`;
    expect(
      await first(`with laps as (from (${RACE_LAPS}) where is_clean_lap and lap_number > 2 and not is_tyre_data_doubtful),
        seen as (
          select session_key, driver_number, stint_number, avg(lap_duration_s) as mean_s, avg(lap_number) as mean_lap,
            regr_slope(lap_duration_s, lap_number) as own_slope
          from laps where not is_hidden group by all having count(*) >= 5
        )
        select count(*) as laps, count(distinct session_key) as races, ${error("wear_s + fuel_and_track_s")} as pooled,
          ${error("own_slope")} as own_slope, ${error("0")} as no_change, ${error("fuel_and_track_s")} as no_wear
        from laps
        inner join seen using (session_key, driver_number, stint_number)
        inner join ${await wearOf("not is_hidden")} using (session_key, compound)
        where is_hidden and fuel_and_track_s is not null`),
    ).toEqual({
      laps: expect.closeTo(6300, -2),
      races: 20,
      pooled: 0.5,
      own_slope: 0.61,
      no_change: 0.61,
      no_wear: 0.73,
    });
  });

  test("two halves of the field agree within their errors", async () => {
    expect(
      await first(`select count(*) as pairs,
          count(*) filter (abs(a.wear_s - b.wear_s) <= 2 * sqrt(a.wear_error_s ** 2 + b.wear_error_s ** 2)) as agreeing
        from ${await wearOf("half = 0")} as a inner join ${await wearOf("half = 1")} as b using (session_key, compound)`),
    ).toEqual({ pairs: 35, agreeing: 33 });
  });

  test("wear is positive and precise where one stint's slope often is not", async () => {
    expect(
      await first(`select count(*) as compounds, count(wear_s) as known, count(*) filter (wear_s < 0) as negative,
          count(distinct session_key) filter (wear_s is not null) as races,
          round(median(wear_s), 3) as wear, round(median(wear_error_s), 3) as error, round(median(offset_error_s) filter (offset_error_s > 0), 1) as offset_error,
          (select round(100 * avg((degradation_s < 0)::int)) from gold.stints where session_name = 'Race') as negative_stints_pct
        from gold.tyre_wear`),
    ).toEqual({
      compounds: 68,
      known: 43,
      negative: 0,
      races: 20,
      wear: 0.054,
      error: 0.009,
      offset_error: 0.2,
      negative_stints_pct: 17,
    });
    expect(
      await first(`select round(median(fuel_and_track_s), 3) as fuel_and_track, round(median(traffic_loss_s), 2) as traffic,
          (select round(100 * avg(is_in_traffic::int)) from gold.race_laps where is_clean_lap) as in_traffic_pct
        from gold.tyre_wear where compound = reference_compound`),
    ).toEqual({ fuel_and_track: -0.052, traffic: 0.35, in_traffic_pct: expect.closeTo(50, -1) });
  });

  test("the wet races have no wear, and Hungary's three stints on softs are too few", async () => {
    const known = "select count(*) as compounds, count(wear_s) as known from gold.tyre_wear";
    expect(await first(`${known} where session_key in (9693, 9947, 9939)`)).toEqual({ compounds: 10, known: 0 });
    expect(await first(`${known} where race_ref = '2025-14' and compound = 'SOFT'`)).toEqual({
      compounds: 1,
      known: 0,
    });
  });

  test("long runs rank race pace a little better than plain stints do, and worse than recent form", async () => {
    const measures = ["long_runs", "plain_stints", "recent_form"];
    const ranks = [...measures, "pace_rank"].map(
      (name) => `rank() over (partition by race_ref order by ${name}) as ${name}`,
    );
    expect(
      await first(`with runs as (
          select race_ref, driver_ref, sum(gap_s * laps) / sum(laps) as long_runs
          from gold.practice_runs where run_kind = 'long' and gap_s is not null group by all
        ),
        plain as (
          select race_ref, driver_ref, sum(gap_s * clean_laps) / sum(clean_laps) as plain_stints
          from (
            select *, median_clean_lap_s - median(median_clean_lap_s) over (partition by session_key, compound) as gap_s
            from gold.stints where session_name like 'Practice%' and clean_laps >= 5
          ) group by all
        ),
        form as (
          select race_ref, driver_ref, pace_rank,
            lag(avg_pace_gap_5race_pct) over (partition by driver_ref order by session_start) as recent_form
          from gold.race_form
        ),
        ranked as (
          select race_ref, ${ranks}
          from runs inner join plain using (race_ref, driver_ref) inner join form using (race_ref, driver_ref)
          where pace_rank is not null and recent_form is not null
        )
        select count(*) as weekends, round(avg(columns(* exclude (race_ref))), 2) from (
          select race_ref, ${measures.map((name) => `corr(${name}, pace_rank) as ${name}`)}
          from ranked group by race_ref having count(*) >= 10
        )`),
    ).toEqual({ weekends: 18, long_runs: 0.49, plain_stints: 0.45, recent_form: 0.69 });
  });

  test("Norris's second practice in Melbourne is two qualifying runs and a long one", async () => {
    expect(
      await lake.rows(`select run_kind, compound, laps, best_lap_s from gold.practice_runs
        where session_key = 9687 and driver_ref = 'norris' order by run_number`),
    ).toEqual([
      { run_kind: "qualifying", compound: "MEDIUM", laps: 2, best_lap_s: 77.475 },
      { run_kind: "qualifying", compound: "SOFT", laps: 2, best_lap_s: 76.58 },
      { run_kind: "long", compound: "MEDIUM", laps: 9, best_lap_s: 81.466 },
      { run_kind: "other", compound: "SOFT", laps: 0, best_lap_s: null },
    ]);
  });

  test("best sectors add up to no more than the fastest lap that stayed out of the pits", async () => {
    expect(
      await first(`select count(*) > 1300 as has_drivers,
          count(*) filter (best_sector_1_s + best_sector_2_s + best_sector_3_s > fastest_s + 0.0015) as slower
        from gold.session_results
        inner join (
          select session_key, driver_number, min(lap_duration_s) as fastest_s from silver.enriched_laps
          where is_clean_lap and sector_sum_s is not null group by all
        ) using (session_key, driver_number)
        where best_sector_1_s is not null`),
    ).toEqual({ has_drivers: true, slower: 0 });
  });
});
