import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startSampleServer } from "../../dist/sample/server.js";
import { installDeltaJars } from "../../scripts/python-env.js";
import { assertAgree, queryDuckDB } from "../support/bench.js";
import { LAST_RELEASE, lastReleaseCli } from "../support/last-release.js";

const SEASON = 2025;
const LAST = `f1lake at ${LAST_RELEASE}`;
const LEADERBOARDS = {
  driver_performance_metrics: `session_key, driver_number, fastest_lap_s, avg_lap_time_s, median_lap_time_s,
    lap_consistency_s, total_valid_laps, position_rank`,
  constructor_standings: "session_key, team_name, best_lap_s, avg_team_pace_s, total_valid_laps, constructor_rank",
  lap_progression: "session_key, driver_number, lap_number, lap_duration_s, rolling_avg_5lap_s",
};
const ENDLESS = "with recursive r(n) as (select 1 from race_laps union all select n from r) select max(n) as n from r";
/** We round to the millisecond, and the baselines do not. */
const ROUNDING_S = 0.00051;

export function lastRace({ sessions }) {
  const races = sessions.filter(({ year, session_name }) => year === SEASON && session_name === "Race");
  return races.toSorted((a, b) => a.date_start.localeCompare(b.date_start)).at(-1);
}

export function selectLeaderboard(table, source = `gold.${table}`, where = "true") {
  return `select ${LEADERBOARDS[table]} from ${source} where ${where} order by all`;
}

async function assertLeaderboardsAgree(bench, lake, readTheirs) {
  // The baselines take the feed's faulty laps at their word, so sessions that have any are left out.
  const sound = await bench.rows(
    lake,
    `select session_key from silver.enriched_laps group by all
    having not bool_or(is_mistimed_lap or is_phantom_lap or lap_number <> source_lap_number)`,
  );
  const inSound = (rows) => rows.filter((row) => sound.some(({ session_key }) => session_key === row.session_key));
  for (const table of Object.keys(LEADERBOARDS)) {
    const ours = await bench.rows(lake, selectLeaderboard(table));
    assertAgree(table, inSound(ours), inSound(await readTheirs(table)), ROUNDING_S);
  }
}

export async function race(bench) {
  const server = await bench.world();
  const { session_key: key, meeting_key } = lastRace(server);
  // The grid is filed under qualifying.
  server.prepare(server.sessions.filter((session) => session.meeting_key === meeting_key));
  const work = "One race from an empty lake";
  const [ours, last, spark] = await bench.compare(work, {
    f1lake: (lake) => bench.f1lake(lake, ["backfill", "--session", key], { server }),
    [LAST]: (lake) => bench.f1lake(lake, ["backfill", "--session", key], { server, cli: lastReleaseCli() }),
    ...(!bench.alone && {
      "PySpark with Delta": (folder) => bench.python("spark_delta.py", server.url, key, folder, installDeltaJars()),
    }),
  });
  bench.target(work, { atMost: 3, measured: ours.seconds, unit: "s" });
  bench.target(work, { atMost: 400, measured: ours.megabytes, unit: "MB" });
  againstLastRelease(bench, "One race", ours, last, 1.3);
  if (!spark) return;
  await assertLeaderboardsAgree(bench, ours.folder, (table) =>
    queryDuckDB(selectLeaderboard(table, `'${spark.folder}/gold/${table}/*.parquet'`)),
  );
}

/** What cron does nearly every time: a lake that has the history and the latest weekend, and sources with no news. */
export async function idle(bench) {
  const sample = await startSampleServer({
    races: bench.quick ? 2 : 24,
    earlierSeasons: bench.quick ? 1 : 28,
    now: Date.now,
  });
  try {
    const env = {
      F1LAKE_OPENF1_URL: sample.openf1Url,
      F1LAKE_KAGGLE_URL: sample.kaggleUrl,
      F1LAKE_F1DB_URL: sample.f1dbUrl,
    };
    const lakes = [bench.folder(), bench.folder()];
    const contender = async (lake, cli) => {
      await bench.f1lake(lake, ["run"], { env, cli });
      return () => bench.f1lake(lake, ["run"], { env, cli });
    };
    const work = "A `run` with nothing new";
    const runs = await bench.compare(work, {
      f1lake: await contender(lakes[0]),
      [LAST]: await contender(lakes[1], lastReleaseCli()),
    });
    const busy = runs.find(({ stdout }) => !stdout.startsWith("Nothing new"));
    if (busy) throw new Error(`The run was not idle: ${busy.stdout}`);
    againstLastRelease(bench, work, ...runs, 1);

    const [stale, tables] = [bench.folder(lakes[0]), bench.folder()];
    writeFileSync(join(tables, "endless.sql"), ENDLESS);
    const failing = { env: { ...env, F1LAKE_TABLE_TIMEOUT_S: "5", F1LAKE_PIPELINE: tables }, exitCode: 1 };
    await bench.f1lake(stale, ["run"], failing);
    const [withStale] = await bench.compare(work, {
      "with a stale table": () => bench.f1lake(stale, ["run"], failing),
    });
    bench.target(`${work}: what a stale table adds`, {
      atMost: 1,
      measured: withStale.seconds - runs[0].seconds,
      unit: "s",
    });
  } finally {
    await sample.close();
  }
}

function againstLastRelease(bench, work, ours, last, atMost) {
  bench.target(`${work}, against ${LAST}`, {
    atMost,
    measured: ours.seconds / last.seconds,
    unit: "times the time",
  });
}

async function seasonServer(bench) {
  const server = await bench.world();
  server.prepare(server.sessions.filter(({ year }) => year === SEASON));
  return server;
}

export async function season(bench) {
  const server = await seasonServer(bench);
  const work = `The ${SEASON} season`;
  const backfill = (cli) => (lake) => bench.f1lake(lake, ["backfill", "--season", SEASON], { server, cli });
  const [ours, , dbt] = await bench.compare(work, {
    f1lake: backfill(),
    [LAST]: backfill(lastReleaseCli()),
    ...(!bench.alone && { "dlt with dbt-duckdb": (folder) => bench.python("dlt_dbt.py", server.url, SEASON, folder) }),
  });
  bench.once("season", () => ours.folder);
  bench.target(work, { atMost: 30, measured: ours.seconds, unit: "s" });
  bench.target(work, { atMost: 500, measured: ours.megabytes, unit: "MB" });
  if (!dbt) return;
  await assertLeaderboardsAgree(bench, ours.folder, (table) =>
    queryDuckDB(selectLeaderboard(table), join(dbt.folder, "f1.duckdb")),
  );
}

export function seasonLake(bench) {
  return bench.once("season", async () => {
    const lake = bench.folder();
    await bench.f1lake(lake, ["backfill", "--season", SEASON], { server: await seasonServer(bench) });
    return lake;
  });
}

export async function query(bench) {
  const lake = await seasonLake(bench);
  const { session_key: key } = lastRace(await bench.world());
  const sql = selectLeaderboard("driver_performance_metrics", undefined, `session_key = ${key}`);
  const work = "A Gold query from the command line";
  const [ours] = await bench.compare(work, { f1lake: () => bench.f1lake(lake, ["sql", "--format", "json", sql]) });
  assertAgree("the query", JSON.parse(ours.stdout), await queryDuckDB(sql, join(lake, "f1.duckdb")));
  bench.target(work, { atMost: 0.4, measured: ours.seconds, unit: "s" });
}
