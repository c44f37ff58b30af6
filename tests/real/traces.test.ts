import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { lapTraces } from "../../gold/telemetry/lap_traces.js";
import { cliLake } from "../support/cli.js";
import { hasRecordings } from "../support/recordings.js";
import { startReplay } from "../support/replay.js";

const SESSIONS = {
  9689: "Melbourne 2025, qualifying",
  9993: "Shanghai 2025, sprint",
  11234: "Melbourne 2026, race",
  11245: "Shanghai 2026, race",
  11253: "Suzuka 2026, race",
};

/** The table's own SQL, on laps without their sector times. */
const BLIND = lapTraces.sql.replaceAll(
  "from silver.enriched_laps",
  `from (select * replace (null::double as sector_1_s, null::double as sector_2_s, null::double as sector_3_s)
    from silver.enriched_laps)`,
);
/** The table's SQL without matching the corners, which leaves each lap's start as stated. */
const UNMATCHED = lapTraces.sql.replace(/\d+ as (\w+_trust_pct)/g, "0 as $1");

/** Each line is put where the session's other laps cross it. The error is the lap's own time there, less the official one. */
const errorsOf = (traces) => `
  with steps as (
    select session_key, driver_number, lap_number, distance_m, elapsed_s,
      lead(distance_m) over lap as next_m, lead(elapsed_s) over lap as next_s
    from (${traces}) window lap as (partition by session_key, driver_number, lap_number order by distance_m)
  ),
  official as (
    select session_key, driver_number, lap_number, unnest([1, 2]) as line,
      unnest([sector_1_s, sector_1_s + sector_2_s]) as line_s
    from silver.enriched_laps where is_clean_lap
  ),
  crossings as (
    select official.*, distance_m + (next_m - distance_m) * (line_s - elapsed_s) / (next_s - elapsed_s) as own_m
    from official join steps using (session_key, driver_number, lap_number) where line_s >= elapsed_s and line_s < next_s
  ),
  lines as (
    select *, median(own_m) over (partition by session_key, line order by own_m
      rows between unbounded preceding and unbounded following exclude current row) as line_m
    from crossings
  )
  select session_key, count(distinct (driver_number, lap_number)) as laps,
    quantile_cont(abs(elapsed_s + (next_s - elapsed_s) * (line_m - distance_m) / (next_m - distance_m) - line_s), [0.5, 0.9, 1]) as errors
  from lines join steps using (session_key, driver_number, lap_number)
  where line_m >= distance_m and line_m < next_m
  group by all order by all`;

/**
 * The locations play no part in a trace's distances. At each point they say how far the car is ahead of where the
 * session's laps are on average, in time. At the timing lines that is only the offset of its clock, so it is taken off.
 */
const cornerErrorsOf = (traces) => `
  with points as (from (${traces}) where x is not null and has_sector_times and is_clean_lap),
  usual_points as (
    select session_key, point_number, avg(x) as usual_x, avg(y) as usual_y, avg(speed_kph) as usual_kph,
      lead(usual_x, 1, usual_x) over lap - lag(usual_x, 1, usual_x) over lap as dx,
      lead(usual_y, 1, usual_y) over lap - lag(usual_y, 1, usual_y) over lap as dy,
      point_number = 0 or min(sector) is distinct from lead(min(sector)) over lap as is_line
    from points group by session_key, point_number window lap as (partition by session_key order by point_number)
  ),
  errors as (
    select session_key, usual_kph,
      ((x - usual_x) * dx + (y - usual_y) * dy) / sqrt(dx * dx + dy * dy) / 10 / (speed_kph / 3.6) as ahead_s,
      abs(ahead_s - avg(ahead_s) filter (is_line) over (partition by session_key, driver_number, lap_number)) as error_s
    from points join usual_points using (session_key, point_number)
  )
  select session_key, median(error_s) as error_s from errors where usual_kph < 120 group by all order by all`;

describe.skipIf(!hasRecordings)("traces of the recorded telemetry", () => {
  let lake;
  beforeAll(async () => {
    const replay = await startReplay();
    lake = cliLake(replay);
    try {
      await lake.ok("backfill", "--telemetry", ...Object.keys(SESSIONS).flatMap((key) => ["--session", key]));
    } finally {
      replay.close();
    }
  });

  test("predict hidden sector times, and locations in slow corners, as well as docs/telemetry.md says", async () => {
    const matched = await lake.rows(cornerErrorsOf("from gold.lap_traces"));
    const unmatched = await lake.rows(cornerErrorsOf(UNMATCHED));
    const measured = (await lake.rows(errorsOf(BLIND))).map(({ session_key, laps, errors }, at) => {
      const seconds = [...errors, matched[at].error_s, unmatched[at].error_s].map((error) => error.toFixed(3));
      return `| ${[SESSIONS[session_key], laps, ...seconds].join(" | ")} |`;
    });
    const published = readFileSync(new URL("../../docs/telemetry.md", import.meta.url), "utf8")
      .split("\n")
      .filter((line) => Object.values(SESSIONS).some((name) => line.startsWith(`| ${name} |`)));
    expect(published).toEqual(measured);
    expect(matched[0].error_s).toBeLessThan(0.6 * unmatched[0].error_s);
  });

  test("every lap rises in time, and meets its official times at the three lines", async () => {
    const [found] = await lake.rows(`
      with points as (
        select *, lag(elapsed_s) over (partition by session_key, driver_number, lap_number order by point_number) as before_s
        from gold.lap_traces
      ),
      laps as (
        select session_key, driver_number, lap_number, bool_and(elapsed_s > before_s) as rises,
          [max(elapsed_s) filter (sector = 1), max(elapsed_s) filter (sector = 2), max(elapsed_s)] as at_lines
        from points group by all
      )
      select count(*) as laps, count_if(not rises) as falling,
        count_if(at_lines <> [sector_1_s, round(sector_1_s + sector_2_s, 3), lap_duration_s]) as off
      from laps join silver.enriched_laps using (session_key, driver_number, lap_number)`);
    expect(found).toMatchObject({ falling: 0, off: 0 });
    expect(found.laps).toBeGreaterThan(200);
  });

  test("the laps on which Leclerc's feed froze are left out, and said to be", async () => {
    const doubts = await lake.rows("select doubt from gold.doubts where table_name = 'gold.lap_traces'");
    expect(doubts.map(({ doubt }) => doubt)).toContainEqual(expect.stringMatching(/Chinese.*Leclerc.* 10 clean laps/));
  });

  test("Verstappen lost Melbourne's pole in the last two braking zones", async () => {
    const { stdout } = await lake.ok("compare", "norris", 1, "--season", 2025, "--race", "australia");
    expect(stdout).toMatch(/25\.961 +26\.066 +\+0\.105.*16\.997 +16\.915 +-0\.082.*32\.138 +32\.500 +\+0\.362/s);
    expect(stdout).toMatch(/5 +3,9\d\d m +129 +121 +\+0\.[12].*\n +6 +4,5\d\d m +98 +94 +\+0\.[12]\d\d +\+0\.385/);
  });
});
