import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { pino } from "pino";
import { create as createTar } from "tar";
import { afterEach, expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { f1dbSource } from "../../../bronze/f1db/source.js";
import { readSettings } from "../../../common/settings.js";
import { importTarget, pollSources } from "../../../pipelines/run/poll.js";
import { withRun } from "../../../pipelines/run/with-run.js";
import { startSampleServer } from "../../../sample/server.js";
import { f1dbResults } from "../../../silver/f1db/results.js";
import { cliLake, isolatedEnv, queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { fileOf, folderOf, zipOf } from "../../unit/files/support.js";

const SMALL = { races: 3, drivers: 4, laps: 6, earlierSeasons: 0, sessions: ["Qualifying", "Race"] };
const RESULTS = "f1db-races-race-results.csv";

const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function start(options) {
  servers.push(await startSampleServer({ ...SMALL, ...options }));
  return servers.at(-1);
}

/** A lake of F1DB's results alone, at a time when two of three races have been run. */
async function startLake(sources = [f1dbSource]) {
  const server = await start();
  const env = { ...isolatedEnv(server), F1LAKE_F1DB_URL: server.f1dbUrl, F1LAKE_TIMEOUT_S: "1" };
  const pipeline = { name: "formula1", sources, tables: [f1dbResults] };
  async function running(options, work) {
    const [before, warnings] = [server.requests.length, []];
    const log = pino({ level: "warn" }, { write: (line) => warnings.push(JSON.parse(line).msg) });
    const outcome = await withRun({ settings: readSettings(env), pipeline, log, ...options }, work);
    const asked = server.requests.slice(before).map(({ url }) => url.split("/").at(-1));
    return { ...outcome, asked, warnings };
  }
  return {
    server,
    env,
    run: (options) => running({ command: "run", unattended: true, ...options }, pollSources),
    import: (target) => running({ command: "import" }, (run) => importTarget(run, target)),
    rounds: async () => (await queryLake(env.F1LAKE_DIR, "select max(round) as n from silver.f1db_results"))[0].n,
    raceOnce: () => (server.now = Date.now),
    /** Serves these assets in place of the release's own. `undefined` is an asset that is not there. */
    serve(assets) {
      server.intercept = (request, response) => {
        const name = request.url.split("/").at(-1);
        if (!(name in assets)) return false;
        response.writeHead(assets[name] ? 200 : 404).end(assets[name]);
        return true;
      };
    },
  };
}

function tgzOf(files) {
  const packed = Object.entries(files).map(([name, text]) => [`package/data/${name}`, text]);
  const cwd = folderOf({ ...Object.fromEntries(packed), "package/package.json": '{"name": "f1db"}' });
  const file = join(scratchDir(), "release.tgz");
  createTar({ cwd, file, gzip: true, sync: true }, ["package"]);
  return readFileSync(file);
}

function released(archive) {
  const digest = createHash("sha256").update(archive).digest("hex");
  return { "f1db-csv.tgz": archive, "checksums_sha256.txt": `${digest} *./f1db-csv.tgz\r\n` };
}

test("a release is downloaded once, and an idle run asks one question", async () => {
  const lake = await startLake();
  const download = ["latest", "checksums_sha256.txt", "f1db-csv.tgz", "f1db-csv.zip"];
  expect(await lake.run()).toMatchObject({ exitCode: 0, asked: download, warnings: [] });
  expect([(await lake.run()).asked, (await lake.import("f1db")).asked]).toEqual([["latest"], ["latest"]]);
  const older = fileOf("older.zip", await zipOf(lake.server.f1dbFiles()));
  expect(await lake.rounds()).toBe(2);

  lake.raceOnce();
  expect((await lake.run()).asked).toEqual(download);
  expect(await lake.rounds()).toBe(3);
  const ledger = "select source_version from bronze.loads where table_name like '%f1db_results' and status = 'current'";
  expect(await queryLake(lake.env.F1LAKE_DIR, ledger)).toEqual([{ source_version: "v2025.3.0" }]);

  expect((await lake.import(older)).errors.join()).toMatch(/--accept-shrunk/);
  expect(await lake.rounds()).toBe(3);
  expect(await lake.import("f1db")).toMatchObject({ exitCode: 0, asked: download });
});

test("a tar archive is preferred, needs no digest, and lands only the files in use", async () => {
  const lake = await startLake();
  const archive = tgzOf({ ...lake.server.f1dbFiles(), "f1db-seasons.csv": "year\n2025\n" });
  lake.serve({ "f1db-csv.tgz": archive, "checksums_sha256.txt": undefined });
  expect(await lake.run()).toMatchObject({ exitCode: 0, warnings: [] });
  const loads = await queryLake(lake.env.F1LAKE_DIR, "select source_url from bronze.loads");
  expect(loads).toHaveLength(f1dbSource.tables.length);
  expect(loads.filter(({ source_url }) => !source_url.includes("/v2025.2.0/f1db-csv.tgz#"))).toEqual([]);
});

test("a bad release is an error that names the cause, and the last good one stands", async () => {
  const lake = await startLake();
  await lake.run();
  lake.raceOnce();
  const files = lake.server.f1dbFiles();
  const { [RESULTS]: results, ...others } = files;
  const good = tgzOf(files);
  const cutInside = gzipSync(readFileSync(tarOf(files)).subarray(0, 3000));
  for (const [archive, cause] of [
    [good.subarray(0, good.length / 2), /damaged, cut short/],
    [cutInside, /damaged, cut short/],
    [Buffer.from("Not an archive"), /not an archive of F1DB's CSV files/],
    [tgzOf(others), /has no f1db-races-race-results/],
    [tgzOf({ ...files, [RESULTS]: results.replace("driverId", "pilot") }), /needs the column driverId/],
  ]) {
    lake.serve(released(archive));
    const [first, second] = [await lake.run(), await lake.run()];
    expect(first).toMatchObject({ exitCode: 1, errors: [expect.stringMatching(cause)] });
    expect(second).toMatchObject({ errors: first.errors, asked: ["latest", "checksums_sha256.txt"] });
  }
  lake.serve({ ...released(Buffer.from("another")), "f1db-csv.tgz": good });
  expect((await lake.run()).errors).toEqual([
    expect.stringMatching(/v2025\.3\.0.*does not match its published SHA-256/),
  ]);
  expect(await lake.rounds()).toBe(2);

  lake.serve(released(good));
  expect((await lake.run()).exitCode).toBe(0);
  expect(await lake.rounds()).toBe(3);
});

function tarOf(files) {
  const file = join(scratchDir(), "release.tar");
  createTar({ cwd: folderOf(files), file, sync: true }, [
    RESULTS,
    "f1db-races-qualifying-results.csv",
    "f1db-races.csv",
  ]);
  return file;
}

test.each([
  ["is down", () => true, (response) => response.writeHead(503).end()],
  ["hangs up", () => true, (response) => response.destroy()],
  ["is a login page", () => true, (response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>")],
  ["has no files yet", (url) => url.includes("/download/"), (response) => response.writeHead(404).end()],
  ["refuses the download", (url) => url.endsWith(".zip"), (response) => response.writeHead(403).end()],
])("when the server %s, run warns and import asks to try later", async (_, isHit, answer) => {
  const lake = await startLake();
  lake.server.intercept = (request, response) => isHit(request.url) && Boolean(answer(response));
  expect(await lake.run()).toMatchObject({ exitCode: 0, warnings: [expect.stringMatching(/^Cannot get F1DB/)] });
  expect((await lake.import("f1db")).exitCode).toBe(75);
});

test("turned off, it makes no request and warns once", async () => {
  const lake = await startLake();
  lake.env.F1LAKE_F1DB_URL = "none";
  expect(await lake.run()).toMatchObject({ exitCode: 0, asked: [], warnings: [expect.stringMatching(/turned off/)] });
  expect(await lake.run()).toMatchObject({ exitCode: 0, asked: [], warnings: [] });
  expect((await lake.import("f1db")).exitCode).toBe(2);
});

test("an archive on disk goes to F1DB alone, and a folder of both sources to each", async () => {
  const lake = await startLake([ergastSource, f1dbSource]);
  const files = { ...lake.server.f1dbFiles(), "f1db-seasons.csv": "year\n2025\n" };
  const landed = () => queryLake(lake.env.F1LAKE_DIR, "select count(*) as loads from bronze.loads");
  expect(await lake.import(fileOf("any name", tgzOf(files)))).toMatchObject({ exitCode: 0, warnings: [] });
  expect(await landed()).toEqual([{ loads: f1dbSource.tables.length }]);
  expect(await lake.import(folderOf({ ...files, ...lake.server.historyFiles() }))).toMatchObject({ exitCode: 0 });
  expect(await landed()).toEqual([{ loads: f1dbSource.tables.length + ergastSource.tables.length }]);
});

test("the sample's three sources agree, and a new session rebuilds nothing of F1DB's", async () => {
  const server = await start({ drivers: 10, faults: false });
  const lake = cliLake(server, { F1LAKE_F1DB_URL: server.f1dbUrl, F1LAKE_LOG_LEVEL: "info" });
  await lake.ok("import", "kaggle:fictional/history");
  await lake.ok("import", "f1db");
  expect(
    await lake.rows("select driver_ref from silver.f1db_entries where least(driver_id, constructor_id) < 0"),
  ).toEqual([]);
  expect(await lake.rows("select doubt from gold.doubts")).toEqual([]);
  const { stderr } = await lake.ok("backfill", "--session", 2025017);
  expect(stderr).toContain("silver.driver_map");
  expect(stderr).not.toContain("f1db_");
});
