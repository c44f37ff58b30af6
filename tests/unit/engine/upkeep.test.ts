import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { beforeAll, expect, test } from "vitest";
import { LakeReader } from "../../../dist/lake/read/reader.js";
import { findGarbage, removeGarbage } from "../../../dist/lake/upkeep/vacuum.js";
import { rebuild } from "../../../dist/pipelines/upkeep/rebuild.js";
import { verify } from "../../../dist/pipelines/upkeep/verify.js";
import { queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { inRun, load, toyPipeline } from "../../support/toy.js";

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

async function problemsOf(dir) {
  const reader = await LakeReader.open(dir);
  return (await verify(reader.snapshot, toyPipeline(), { scale: 1 }).finally(() => reader.close())).problems;
}

const vacuum = (dir, cutoff) =>
  inRun(dir, async ({ writer }) => removeGarbage(writer.snapshot, await findGarbage(writer.snapshot, cutoff)));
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
  expect((await inRun(dir, (run) => rebuild(run, []))).errors).toEqual([]);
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
  expect((await inRun(dir, (run) => rebuild(run, []))).errors).toEqual([expect.stringContaining("f1lake verify")]);
  await inRun(dir, (run) => rebuild(run, [], { dropDamaged: true }));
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
