import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { RAW_TABLES } from "../../schemas/openf1/bronze-tables.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

function recordedRows(endpoint) {
  const folder = join(RECORDINGS, "openf1/sessions");
  const files = readdirSync(folder).map((key) => join(folder, key, `${endpoint}.json.gz`));
  return files
    .filter(existsSync)
    .reduce((sum, file) => sum + JSON.parse(String(gunzipSync(readFileSync(file)))).length, 0);
}

describe.skipIf(!hasRecordings)("every recorded session of 2023 to 2026", () => {
  let replay;
  let lake;
  const values = async (sql) => (await lake.rows(sql)).map(Object.values);

  beforeAll(async () => {
    // A low ceiling makes the busiest replies split, and every 50th request fails once.
    replay = await startReplay("--max-rows", "20000", "--fail-every", "50");
    lake = cliLake(replay);
    await lake.ok("backfill", ...[2023, 2024, 2025, 2026].flatMap((year) => ["--season", year]));
    await lake.ok("backfill", "--telemetry", ...[9689, 9993, 11234, 11245, 11253].flatMap((key) => ["--session", key]));
  });
  afterAll(() => replay.close());

  test.each(Object.keys(RAW_TABLES).filter((name) => !["sessions", "meetings"].includes(name)))(
    "Bronze has each row of %s once, within its contract",
    async (endpoint) => {
      expect(await values(`select count(*), count(unparsed) from ${RAW_TABLES[endpoint].name}`)).toEqual([
        [recordedRows(endpoint), 0],
      ]);
    },
  );

  test("only stints that end before they start are quarantined", async () => {
    expect(await values("select table_name, reason, count(*) from silver.quarantine group by all")).toEqual([
      ["silver.cleaned_stints", "the stint ends before it starts", 11],
    ]);
  });

  test("Abu Dhabi 2025 has 1,156 laps, 1,129 valid, and Leclerc fastest", async () => {
    expect(
      await values(
        "select count(*), count(*) filter (is_valid_lap) from silver.enriched_laps where session_key = 9839",
      ),
    ).toEqual([[1156, 1129]]);
    expect(
      await values(
        "select full_name, fastest_lap_s from gold.driver_performance_metrics where session_key = 9839 and position_rank = 1",
      ),
    ).toEqual([["Charles LECLERC", 86.725]]);
  });

  test("a stand-in who raced under two numbers has one season, and a podium without points is reported", async () => {
    expect(await values("select points from gold.season_drivers where season = 2024 and name_acronym = 'BEA'")).toEqual(
      [[7]],
    );
    expect(await values("select race_ref from doubts where check_name = 'points fit the position' order by 1")).toEqual(
      [["2023-02"], ["2023-18"]],
    );
  });

  test("a rebuild gives the same rows, and the lake verifies", async () => {
    expect((await lake.ok("rebuild")).stdout).toBe("Rebuilt: every row came out the same.\n");
    expect((await lake.ok("verify")).stdout).toContain("is sound");
  });
});
