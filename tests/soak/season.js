// npm run soak [-- SEED [RACES [KILLS]]]: plays a fictional season on a simulated clock against the real program, with random
// kills, server faults, revisions, jumps of the clock and a user's table that fails. Then it compares every table with
// a lake that was filled once, undisturbed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { openLake } from "../../dist/index.js";
import { startSampleServer } from "../../dist/sample/server.js";

const [seed = 1, races = 24, leastKills = 200] = process.argv.slice(2).map(Number);
const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const CLOCK_ERRORS = [3 * HOUR, 2 * DAY, 40 * DAY, 400 * DAY, -2 * DAY];
const FAULTS = [
  (response) => response.writeHead(502).end("<html>Bad gateway</html>"),
  (response) => response.writeHead(404).end("<html>Not found</html>"),
  (response) => response.writeHead(404).end('{"code": 404, "message": "No such route."}'),
  (response) => response.writeHead(422).end('{"detail": "You\'re likely asking for too much data at once."}'),
  (response) => response.writeHead(200).end("<html>Sign in</html>"),
  (response) => response.writeHead(200).end('[{"session_key": 1, "segments": [1]'),
  (response) => response.writeHead(200, { "content-length": 999 }).write("[{", () => response.destroy()),
  (response) => response.writeHead(429, { "retry-after": "0" }).end('{"detail": "Rate limit exceeded."}'),
  (response) => response.writeHead(200).write("[{"),
];

const draws = fc.sample(fc.noBias(fc.nat(999_999)), { seed, numRuns: 200_000 });
let drawn = 0;
const random = () => draws[drawn++ % draws.length] / 1e6;
const tally = { runs: 0, kills: 0, killsInCommit: 0, serverFaults: 0, clockJumps: 0, staleRuns: 0 };
const folder = mkdtempSync(join(tmpdir(), "f1lake-soak-"));
const ownTables = join(folder, "own");
const RACES = "select count(distinct session_key) as races from race_laps";
mkdirSync(ownTables);
writeFileSync(join(ownTables, "steady.sql"), RACES);
writeFileSync(join(ownTables, "flaky.sql"), `-- check: races % 4 <> 2\n${RACES}`);
writeFileSync(join(ownTables, "follower.sql"), "from flaky");
const clock = { now: 0 };
const server = await startSampleServer({
  seed,
  races,
  drivers: 6,
  laps: 8,
  earlierSeasons: 1,
  earlierRaces: 2,
  sessions: ["Qualifying", "Race"],
  liveLockOut: true,
  now: () => clock.now,
});

// For three days after a session its speeds are provisional, so only the later looks can get them right.
// A weekend's sessions also start their running order at one instant, which a request for both would merge.
server.revise = (endpoint, key, rows) => {
  if (endpoint === "position") {
    const date = new Date(server.sessions.find((each) => each.key === key).meeting.sessions[0].start).toISOString();
    return rows.map((row) => (row.date === rows[0].date ? { ...row, date } : row));
  }
  const isProvisional =
    endpoint === "laps" && clock.now < server.sessions.find((each) => each.key === key).end + 3 * DAY;
  return isProvisional ? rows.map((row) => ({ ...row, st_speed: 1 })) : rows;
};

async function f1lake(lake, args, { killAt = 0, inCommit = false, killAfterMs, clockError = 0 } = {}) {
  const env = {
    HOME: folder,
    F1LAKE_DIR: join(folder, lake),
    F1LAKE_OPENF1_URL: server.openf1Url,
    F1LAKE_KAGGLE_URL: server.kaggleUrl,
    F1LAKE_F1DB_URL: server.f1dbUrl,
    F1LAKE_OPENF1_RATE: "10000/s",
    F1LAKE_RETRY_DELAY_S: "0.001",
    F1LAKE_TIMEOUT_S: killAt || killAfterMs ? "1" : "30",
    F1LAKE_PIPELINE: ownTables,
    F1LAKE_LOG_LEVEL: "error",
    SOAK_NOW: String(clock.now + clockError),
    SOAK_KILL_AT: String(killAt),
    SOAK_KILL_IN_COMMIT: inCommit ? "1" : "0",
  };
  const program = join(import.meta.dirname, "../../dist/jobs/cli.js");
  const child = spawn(
    process.execPath,
    ["--import", new URL("child-setup.js", import.meta.url).href, program, ...args],
    { env },
  );
  const timer = killAfterMs && setTimeout(() => child.kill("SIGKILL"), killAfterMs);
  const [[code, signal], stdout, stderr] = await Promise.all([
    once(child, "close"),
    child.stdout.toArray(),
    child.stderr.toArray(),
  ]);
  clearTimeout(timer);
  clock.now += 15 * 60_000;
  return { code, signal, output: [...stdout, ...stderr].join("") };
}

async function calmly(lake, ...args) {
  server.intercept = () => false;
  const { code, output } = await f1lake(lake, args);
  assert.equal(code, 0, `f1lake ${args.join(" ")}: ${output}`);
}

async function query(name, sql) {
  const lake = await openLake(join(folder, name));
  return lake.query(sql).finally(() => lake.close());
}

let lapsSeen = 0;
/** A run that may be killed and meets a failing server. Afterwards readers must find a whole release, never a smaller one. */
async function roughRun(mayKill = true) {
  const faultRate = random() < 0.1 ? 0.9 : 0.06;
  server.intercept = (_request, response) => {
    if (random() > faultRate) return false;
    tally.serverFaults++;
    FAULTS[Math.floor(random() ** 2 * FAULTS.length)](response);
    return true;
  };
  const way = random();
  const kill =
    way < 0.4
      ? { killAfterMs: 300 + random() * 2000 }
      : { killAt: 1 + Math.floor(random() * (way < 0.7 ? 90 : 200)), inCommit: way >= 0.7 };
  const clockError = random() < 0.06 ? CLOCK_ERRORS[Math.floor(random() * CLOCK_ERRORS.length)] : 0;
  const { code, signal, output } = await f1lake("soaked", ["run"], {
    ...(mayKill ? kill : { killAt: Infinity }),
    clockError,
  });
  // From Kaggle, a 404 or a download with no checksum that is not an archive fails the run, and the next tries again.
  const isKaggleRefused =
    code === 1 && /Kaggle has no data set|Kaggle answered 422|Cannot import kaggle:|has none of the files/.test(output);
  // So does junk in place of F1DB's archive.
  const isF1dbRefused = code === 1 && /(?<!checks\.) The lake keeps the F1DB that it had/.test(output);
  const isStale = code === 1 && output.includes("flaky.sql, line 1");
  assert.ok(signal === "SIGKILL" || code === 0 || code === 75 || isKaggleRefused || isF1dbRefused || isStale, output);
  if (clockError) tally.clockJumps++;
  if (isStale) tally.staleRuns++;
  tally.runs++;
  if (signal) tally.kills++;
  if (signal && kill.inCommit) tally.killsInCommit++;

  const [{ silver, valid, gold }] = await query(
    "soaked",
    `select count(*) as silver, count(*) filter (is_valid_lap) as valid,
    (select count(*) from gold.lap_progression) as gold from silver.enriched_laps`,
  );
  assert.equal(gold, valid, "Gold and Silver are from different runs");
  assert.ok(silver >= lapsSeen, "laps disappeared");
  lapsSeen = silver;
  const [{ races, steady, flaky, follower }] = await query(
    "soaked",
    `select (${RACES}) as races, (from steady) as steady, (from flaky) as flaky, (from follower) as follower`,
  );
  assert.equal(steady, races, "a sound table of the user's fell behind");
  assert.ok(races % 4 === 2 ? flaky < races : flaky === races, `flaky has ${flaky} of ${races} races`);
  assert.equal(follower, flaky);
}

async function contents(name) {
  const lake = await openLake(join(folder, name));
  const digests = {};
  for (const table of lake.tables.filter((each) => !each.startsWith("bronze."))) {
    // A quarantined row carries the id and time of its load.
    const rows = table === "silver.quarantine" ? `(select table_name, reason, rebuild_key from ${table})` : table;
    [digests[table]] = await lake.query(
      `select count(*) as rows, sum(hash(*columns(*)))::varchar as digest from ${rows}`,
    );
  }
  lake.close();
  return digests;
}

try {
  clock.now = server.sessions[0].end + HOUR;
  await calmly("soaked", "run");
  const weekends = server.sessions.filter(({ name }) => name === "Race");
  for (const [index, { end }] of weekends.entries()) {
    const owed = Math.ceil((leastKills * (index + 1)) / weekends.length);
    // Once in the lock-out, then when the race is historical, then at the second look.
    for (const [time, share] of [
      [end - HOUR, 0],
      [end + HOUR, 0.7],
      [end + 1.1 * DAY, 1],
    ]) {
      clock.now = Math.max(clock.now, time);
      const goal = tally.kills + (owed - tally.kills) * share;
      while (tally.kills < goal) await roughRun();
      await roughRun(false);
    }
    if (index % 6 === 5) await calmly("soaked", "vacuum", "--retain", "0d");
    console.log(`weekend ${index + 1} of ${weekends.length}: ${JSON.stringify(tally)}`);
  }
  clock.now += 31 * DAY;
  writeFileSync(join(ownTables, "flaky.sql"), RACES);
  for (const command of ["run", "verify", "status"]) await calmly("soaked", command);
  await calmly("clean", "backfill", "--season", String(weekends[0].meeting.year));
  await calmly("clean", "run");

  const soaked = await contents("soaked");
  assert.deepEqual(soaked, await contents("clean"));
  assert.equal(soaked["silver.enriched_laps"].rows, server.rows("laps").length);
  const [{ positions }] = await query(
    "soaked",
    "select sum(row_count) as positions from bronze.loads where table_name = 'bronze.raw_position' and status = 'current'",
  );
  assert.equal(positions, server.rows("position").length);
  console.log(
    `Nothing lost or doubled: ${Object.keys(soaked).length} tables equal a clean load after ${JSON.stringify(tally)}`,
  );
  rmSync(folder, { recursive: true });
} catch (error) {
  console.error(`The lakes are kept in ${folder}`);
  throw error;
} finally {
  await server.close();
}
