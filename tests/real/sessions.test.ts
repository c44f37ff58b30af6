import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cliLake } from "../support/cli.js";
import { hasRecordings } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

describe.skipIf(!hasRecordings)("the recorded sessions", () => {
  let replay = { close() {} };
  let lake = cliLake();
  const values = async (sql) => (await lake.rows(sql)).map((row) => Object.values(row));
  const column = async (sql) => (await values(sql)).flat();

  beforeAll(async () => {
    replay = await startReplay();
    lake = cliLake(replay);
    await lake.ok("backfill", "--season", 2025);
    await lake.ok("backfill", ...[9161, 9223, 9574, 9621, 11245].flatMap((key) => ["--session", key]));
    await lake.ok("backfill", "--session", 9689, "--session", 11234, "--telemetry");
    await lake.ok("import", "kaggle:jtrotman/formula-1-race-data");
  });
  afterAll(() => replay.close());

  test("pace follows the finishing order better than the plain mean does", async () => {
    const spearman = (measure) =>
      column(`select round(avg(rho), 2) from (
        select corr(by_result, by_measure) as rho from (
          select session_key, rank() over (partition by session_key order by results.position) as by_result,
            rank() over (partition by session_key order by ${measure}) as by_measure
          from gold.session_results as results
          inner join gold.race_pace using (session_key, driver_number)
          inner join gold.driver_performance_metrics using (session_key, driver_number)
          where results.season = 2025 and results.session_name = 'Race' and result_status = 'finished' and pace_rank is not null
        ) group by session_key)`);
    expect(await spearman("avg_lap_time_s")).toEqual([0.78]);
    expect((await spearman("pace_rank"))[0]).toBeGreaterThanOrEqual(0.9);
  });

  test("the season adds up to the 2025 championships", async () => {
    const top = (table) => column(`select points from gold.${table} where season = 2025 order by points_rank limit 3`);
    expect(await top("season_drivers")).toEqual([423, 421, 410]);
    expect(await top("season_teams")).toEqual([833, 469, 451]);
    expect(
      await column("select fastest_laps from gold.season_drivers where season = 2025 and driver_number = 4"),
    ).toEqual([6]);
  });

  test("Spa 2025 starts behind the safety car, on intermediates until the first stop", async () => {
    expect(
      await values(
        "select status, first_lap, last_lap from gold.neutralisations where session_key = 9939 order by period_number",
      ),
    ).toEqual([
      ["red_flag", null, null],
      ["safety_car", 1, 4],
    ]);
    expect(
      await values(
        "select compound, last_lap from gold.stints where session_key = 9939 and driver_number = 1 order by stint_number",
      ),
    ).toEqual([
      ["INTERMEDIATE", 12],
      ["MEDIUM", 44],
    ]);
    // Albon was held up following the safety car through the pit lane, which was no stop.
    expect(
      await values("select pit_stops from gold.session_results where session_key = 9693 and driver_number = 23"),
    ).toEqual([[2]]);
    // The feed gives the winner a lap 58 of Melbourne's 57.
    expect(await values("select max(last_lap) from gold.stints where session_key = 9693")).toEqual([[57]]);
  });

  test("following the safety car through the pit lane is no stop", async () => {
    expect(
      await values(
        "select pit_stops, tyre_strategy from gold.session_results where session_key in (9693, 9963) and driver_number = 1 order by session_key",
      ),
    ).toEqual([
      [2, "INTERMEDIATE > MEDIUM > INTERMEDIATE"],
      [2, "MEDIUM > HARD > HARD"],
    ]);
  });

  test("each official qualifying time is the fastest legal lap of its phase", async () => {
    expect(
      await values(`select count(*), count(*) filter (where best_lap_s = driven_s) from gold.qualifying_results
      left join (
        select session_key, driver_number, qualifying_phase, min(lap_duration_s) as driven_s
        from silver.enriched_laps where is_legal_lap group by all
      ) using (session_key, driver_number, qualifying_phase)
      where session_key in (9689, 9989, 9994) and best_lap_s is not null`),
    ).toEqual([[133, 133]]);
  });

  test("Singapore 2023's wrong lap times are flagged, and the pole is the official one", async () => {
    expect(
      await values(
        "select lap_duration_s, sector_sum_s, flag_reasons from silver.enriched_laps where session_key = 9161 and driver_number = 55 and lap_number = 19",
      ),
    ).toEqual([[115.626, 90.984, ["sector_mismatch"]]]);
    expect(await column("select min(best_lap_s) from gold.qualifying_results where session_key = 9161")).toEqual([
      90.984,
    ]);
  });

  test("Melbourne 2026 has three virtual safety cars, on the laps that race control counted", async () => {
    expect(await column("select first_lap from gold.neutralisations where session_key = 11234 order by 1")).toEqual([
      12, 18, 34,
    ]);
    expect(
      await column("select lap_number from gold.race_pit_stops where session_key = 11234 and driver_number = 63"),
    ).toEqual([12]);
    expect(
      await column(
        "select team_name from gold.race_pace where session_key = 11234 and pace_rank <= 4 order by pace_rank",
      ),
    ).toEqual(["Mercedes", "Mercedes", "Ferrari", "Ferrari"]);
    const [distance] = await column(
      "select median(distance_m) from gold.lap_telemetry where session_key = 11234 and is_clean_lap",
    );
    expect(distance / 5278).toBeCloseTo(0.99, 2);
  });

  test("with nine cars unrecorded, nobody is given a position", async () => {
    expect(await column("select count(running_position) from gold.race_laps where session_key = 11245")).toEqual([0]);
  });

  test("gaps at the flag are close to the official ones", async () => {
    const [error] = await column(`select median(abs(laps.gap_to_leader_s - results.gap_to_leader_s))
      from gold.race_laps as laps inner join gold.session_results as results using (session_key, driver_number)
      where lap_number = laps_completed and results.gap_to_leader_s > 0`);
    expect(error).toBeLessThan(0.08);
  });

  test("a junior driver's name does not replace Verstappen's", async () => {
    expect(
      await column("select full_name from silver.session_entries where session_key = 9223 and driver_number = 1"),
    ).toEqual(["Max VERSTAPPEN"]);
  });

  test("a lake built in steps is the same as one built at once", async () => {
    expect((await lake.ok("rebuild")).stdout).toContain("every row came out the same");
  });
});
