import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { beforeAll, expect, test, vi } from "vitest";
import { LakeReader } from "../../../dist/lake/read/reader.js";
import { readHealth } from "../../../dist/pipelines/upkeep/health.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load, toyPipeline } from "../../support/toy.js";
import {
  filesOf,
  flipBit,
  problemsOf,
  reading,
  rebuildLake,
  rollBackTo,
  vacuum,
  verdictOf,
} from "../../support/toy-upkeep.js";

const RELEASES = 23;
const TOTAL = "select sum(total) as total from gold.sensors";
const template = join(scratchDir(), "lake");
beforeAll(async () => {
  for (let value = 1; value <= RELEASES; value++) await load(template, { 10: [value], 20: [100] });
});

function copyOfLake(name = "lake") {
  const dir = join(scratchDir(), name);
  cpSync(template, dir, { recursive: true });
  return dir;
}

const siteFile = (dir, table) =>
  join(
    dir,
    table,
    readdirSync(join(dir, table)).find((name) => name.startsWith("2-")),
  );

test("vacuum keeps every release that was current in the period, all of Bronze, and files that are not its own", async () => {
  const dir = copyOfLake();
  writeFileSync(join(dir, "gold/sensors/mine.parquet"), "");
  const [{ published_at }] = await queryLake(dir, "from ops.releases where release = 15");
  expect((await vacuum(dir, Date.parse(published_at) - 1)).errors).toEqual([]);

  await expect(queryLake(dir, TOTAL, "13")).rejects.toThrow(/no release for "13"/);
  for (let release = 14; release <= RELEASES; release++) {
    expect(await queryLake(dir, TOTAL, String(release))).toEqual([{ total: 100 + release }]);
    expect(await queryLake(dir, "select count(*) as n from bronze.readings", String(release))).toEqual([
      { n: release + 1 },
    ]);
  }
  await vacuum(dir, Date.now());
  expect(readdirSync(join(dir, "gold/sensors"))).toHaveLength(4);
  expect(readdirSync(join(dir, "bronze/readings")).length).toBeLessThan(RELEASES / 2);
  expect(await queryLake(dir, "select count(distinct value) as n from bronze.readings")).toEqual([{ n: RELEASES + 1 }]);
  expect(await problemsOf(dir)).toEqual([]);
  expect((await load(dir, { 10: [1] })).release).toBe(RELEASES + 1);
});

test("vacuum spares a release for as long as someone reads it", async () => {
  const dir = copyOfLake();
  const reader = await LakeReader.open(dir, { asOf: "5" });
  await vacuum(dir, Date.now());
  expect(await reader.rows(TOTAL).finally(() => reader.close())).toEqual([{ total: 105 }]);
  await expect(queryLake(dir, TOTAL, "4")).rejects.toThrow(/no release/);
  await vacuum(dir, Date.now());
  await expect(queryLake(dir, TOTAL, "5")).rejects.toThrow(/no release/);
});

test("opening a table reads nothing before its last checkpoint", async () => {
  const dir = copyOfLake();
  const log = join(dir, "gold/sensors/_delta_log");
  for (const name of readdirSync(log).filter((each) => Number.parseInt(each, 10) < 20))
    writeFileSync(join(log, name), "junk");
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: 100 + RELEASES }]);
  expect(JSON.parse(readFileSync(join(log, "_last_checkpoint"), "utf8")).version).toBe(20);
});

test.each([
  ["a missing file", (dir) => rmSync(siteFile(dir, "gold/sensors")), /gold\/sensors\/2-.* is missing/],
  [
    "a file cut short",
    (dir) => truncateSync(siteFile(dir, "silver/readings"), 100),
    /has 100 bytes where the log says/,
  ],
  ["an overwritten footer", (dir) => overwrite(siteFile(dir, "gold/sensors"), -200), /does not match its hash/],
  ["overwritten pages", (dir) => overwrite(siteFile(dir, "gold/sensors"), 4), /does not match its hash/],
  [
    "a broken log",
    (dir) => writeFileSync(join(dir, "gold/sensors/_delta_log/00000000000000000021.json"), "{"),
    /21.json is damaged/,
  ],
  ["a deleted layer", (dir) => rmSync(join(dir, "gold"), { recursive: true }), /is missing/],
])("verify names %s, and the cure it gives works", async (_, damage, problem) => {
  const dir = copyOfLake();
  damage(dir);
  expect(await problemsOf(dir)).toMatchObject([
    { problem: expect.stringMatching(problem), cure: "Run `f1lake rebuild`." },
  ]);
  expect((await rebuildLake(dir)).errors).toEqual([]);
  expect(await problemsOf(dir)).toEqual([]);
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: 100 + RELEASES }]);
});

function overwrite(path, from) {
  const bytes = readFileSync(path);
  const start = from < 0 ? bytes.length + from : from;
  writeFileSync(path, bytes.fill(0xff, start, start + 40));
}

test("a lost Bronze file can be given up and fetched again", async () => {
  const dir = copyOfLake();
  rmSync(siteFile(dir, "bronze/readings"));
  expect(await problemsOf(dir)).toMatchObject([{ cure: expect.stringContaining("rebuild --drop-damaged") }]);
  expect((await rebuildLake(dir)).errors).toEqual([expect.stringContaining("f1lake verify")]);
  await rebuildLake(dir, { dropDamaged: true });
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: RELEASES }]);
  await load(dir, { 20: [100] });
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: 100 + RELEASES }]);
  expect(await problemsOf(dir)).toEqual([]);
});

test("a log entry that another program wrote is reported and never overwritten", async () => {
  const dir = copyOfLake();
  const foreign = join(dir, `gold/sensors/_delta_log/${String(RELEASES).padStart(20, "0")}.json`);
  writeFileSync(foreign, "{}\n");
  expect(await problemsOf(dir)).toMatchObject([{ problem: `${foreign} belongs to no release` }]);
  expect(await load(dir, { 10: [0] })).toMatchObject({ exitCode: 1, release: undefined });
  expect(readFileSync(foreign, "utf8")).toBe("{}\n");
});

test("a lake works in a folder with any name, and its catalog follows without blocking on an open reader", async () => {
  const dir = copyOfLake("it's [a] site=9 *lake");
  await inRun(dir, (run) => run.catchUp());
  const catalog = await DuckDBInstance.create(join(dir, "f1.duckdb"), { access_mode: "read_only" });
  const read = async (instance, sql) => (await (await instance.connect()).runAndReadAll(sql)).getRowsJson();
  expect(await read(catalog, "select sql like '%site=9%' from duckdb_views() where view_name = 'sensors'")).toEqual([
    [true],
  ]);

  expect((await load(dir, { 10: [1000] })).errors).toEqual([]);
  expect(await read(catalog, TOTAL)).toEqual([[String(100 + RELEASES)]]);
  catalog.closeSync();
  const reopened = await DuckDBInstance.create(join(dir, "f1.duckdb"), { access_mode: "read_only" });
  expect(await read(reopened, "select site, total from gold.sensors order by 1")).toEqual([
    [1, "1000"],
    [2, "100"],
  ]);
  expect(await read(reopened, "select max(release) from ops.releases")).toEqual([[RELEASES + 1]]);
  reopened.closeSync();
});

test("a newer format, and a folder that is not a lake, are refused untouched", async () => {
  const dir = copyOfLake();
  writeFileSync(join(dir, "lake.json"), '{"format_version": 3}');
  await expect(queryLake(dir, TOTAL)).rejects.toThrow(/format 3, which is newer.*Upgrade f1lake/);
  await expect(load(dir, { 10: [1] })).rejects.toThrow(/format 3/);

  const other = scratchDir();
  mkdirSync(join(other, "gold"));
  await expect(load(other, { 10: [1] })).rejects.toThrow(/not a lake that f1lake made/);
  expect(existsSync(join(other, "_state"))).toBe(false);
});

const BRONZE = "select count(*) as n from bronze.readings";
const logFile = (dir, table, version, kind = "json") =>
  join(dir, table, "_delta_log", `${String(version).padStart(20, "0")}.${kind}`);
/** The current file of site 1, or in Bronze the merged one, which holds the most rows. */
const liveFile = (dir, table) =>
  reading(dir, async ({ snapshot }) => {
    const files = (await snapshot.state(table)).files.toSorted((a, b) => b.rows - a.rows);
    return snapshot.layout.dataFile(table, (files.find(({ partition }) => partition === "1") ?? files[0]).name);
  });

test("what whole parts can make again is answered from, named by verify, and repaired", async () => {
  const dir = copyOfLake();
  const damaged = [
    logFile(dir, "bronze/readings", 21),
    logFile(dir, "gold/sensors", 20, "checkpoint.parquet"),
    join(dir, "silver/readings/_delta_log/_last_checkpoint"),
    await liveFile(dir, "bronze.loads"),
    join(dir, "lake.json"),
    join(dir, "f1.duckdb"),
  ];
  for (const path of damaged) flipBit(path);
  damaged.push(join(dir, `_releases/00000000${RELEASES}.json`));
  rmSync(damaged.at(-1));
  const answers = async () => [await queryLake(dir, TOTAL), await queryLake(dir, BRONZE)].flat();
  expect(await answers()).toEqual([{ total: 100 + RELEASES }, { n: RELEASES + 1 }]);
  const problems = await problemsOf(dir);
  expect(problems.map(({ problem }) => problem.split(" ")[0]).sort()).toEqual(damaged.sort());
  expect(new Set(problems.map(({ cure }) => cure))).toEqual(new Set(["Run `f1lake rebuild`."]));

  expect((await rebuildLake(dir)).errors).toEqual([]);
  expect(await problemsOf(dir)).toEqual([]);
  rmSync(join(dir, "_spare"), { recursive: true });
  expect(await answers()).toEqual([{ total: 100 + RELEASES }, { n: RELEASES + 1 }]);
});

test("a flipped bit in Bronze stops queries, builds and vacuum, and what is given up comes back with the file", async () => {
  const dir = copyOfLake();
  const path = await liveFile(dir, "bronze.readings");
  // The writer's name in the footer, so that the file still decodes.
  const restore = flipBit(path, readFileSync(path).lastIndexOf("DuckDB"));
  const before = filesOf(dir);
  await expect(queryLake(dir, BRONZE)).rejects.toThrow(/does not match its hash/);
  expect((await rebuildLake(dir)).errors).toEqual([expect.stringContaining("does not match its hash")]);
  expect((await vacuum(dir)).errors).toEqual([expect.stringContaining("Nothing was deleted")]);
  expect(filesOf(dir)).toEqual(before);

  // The files that it was merged from are still there, and lack only the load that came with the merge.
  await rebuildLake(dir, { dropDamaged: true });
  expect(await queryLake(dir, BRONZE)).toEqual([{ n: RELEASES }]);
  expect((await rollBackTo(dir, 17)).errors).toEqual([expect.stringContaining("gave up")]);
  const stray = path.replace(/.{4}\.parquet$/, "0000.parquet");
  cpSync(path, stray);
  await vacuum(dir);
  expect([path, stray, stray.replace("bronze", "_aside/bronze")].map(existsSync)).toEqual([true, false, true]);
  restore();
  await rebuildLake(dir);
  expect(await queryLake(dir, BRONZE)).toEqual([{ n: RELEASES + 1 }]);
  expect(await problemsOf(dir)).toEqual([]);
});

test("a load builds a damaged table again rather than carry its rows over, and no rollback returns to it", async () => {
  const dir = copyOfLake();
  const path = await liveFile(dir, "silver.readings");
  flipBit(path, readFileSync(path).lastIndexOf("DuckDB"));
  expect((await load(dir, { 11: [1000] })).errors).toEqual([]);
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: 1100 + RELEASES }]);
  expect(await verdictOf(dir)).toMatchObject({ problems: [], warnings: [expect.stringContaining(path)] });
  expect((await rollBackTo(dir, RELEASES)).errors).toEqual([expect.stringContaining(`needs ${path}`)]);
});

test("a lack of memory is not damage, and neither is a disk that is not mounted", async () => {
  const dir = copyOfLake();
  const verdict = await verdictOf(dir, { memory: "300KB" });
  expect(verdict.problems).toEqual([]);
  expect(verdict.unchecked[0].reason).toContain("F1LAKE_MEMORY");
  rmSync(join(dir, "bronze"), { recursive: true });
  await expect(rebuildLake(dir, { dropDamaged: true })).rejects.toThrow(/Mount its disk/);
});

test("a checkpoint lists the files that were removed in the last week", async () => {
  const removed = `select count(remove) as n, any_value(protocol).writerFeatures as features
    from '${logFile(template, "gold/sensors", 20, "checkpoint.parquet")}'`;
  expect(await queryLake(template, removed)).toEqual([{ n: 20, features: ["f1lakeReleases"] }]);
});

test("one release made with the clock a year ahead misleads neither time travel nor vacuum", async () => {
  const dir = copyOfLake();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 365 * 24 * 3_600_000 });
  await load(dir, { 10: [1000] }).finally(() => vi.useRealTimers());
  await load(dir, { 10: [2000] });
  expect(await queryLake(dir, TOTAL, new Date().toISOString())).toEqual([{ total: 2100 }]);
  await vacuum(dir, Date.now() - 1);
  expect(readdirSync(join(dir, "_releases"))).toHaveLength(1);
});

test("a run made with the clock a year ahead does not hide that the schedule has stopped", async () => {
  const dir = copyOfLake();
  const runOnDay = (day) => {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + day * 24 * 3_600_000 });
    return inRun(dir, async () => {}, { command: "run" }).finally(() => vi.useRealTimers());
  };
  await runOnDay(-3);
  await runOnDay(365);
  const { problems } = await reading(dir, (reader) => readHealth(reader, toyPipeline()));
  expect(problems).toEqual([expect.stringContaining("No run has succeeded for 3 days")]);
});

test("a table that a user saves in f1.duckdb stays there", async () => {
  const dir = copyOfLake("what? lake");
  await inRun(dir, (run) => run.catchUp());
  const elsewhere = join(scratchDir(), "f1.duckdb");
  const inCatalog = async (sql) => {
    cpSync(join(dir, "f1.duckdb"), elsewhere);
    const instance = await DuckDBInstance.create(elsewhere);
    const connection = await instance.connect();
    const rows = (await connection.runAndReadAll(sql)).getRowsJson();
    connection.closeSync();
    instance.closeSync();
    return rows;
  };
  await inCatalog("create table saved as select 1 as n");
  cpSync(elsewhere, join(dir, "f1.duckdb"));
  expect(await problemsOf(dir)).toEqual([]);
  await load(dir, { 10: [1000] });
  await load(dir, { 10: [2000] });
  const comment = "select comment from duckdb_columns() where table_name = 'sensors' and column_name = 'total'";
  expect(await inCatalog(`select n, (${TOTAL}), (${comment}) from saved`)).toEqual([[1, "2100", "Total."]]);
});
