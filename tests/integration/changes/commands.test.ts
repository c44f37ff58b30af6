import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formula1 } from "../../../dist/index.js";
import { queryBehind } from "../../../dist/pipelines/trace/query-behind.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { reading } from "../../support/toy-upkeep.js";

const RACE = 2025017;
let server;
let lake;
let first;
let stint;
let lostLap;

const json = async (...args) => JSON.parse((await lake.ok(...args, "--format", "json")).stdout);
function copyOfLake() {
  const copy = cliLake(server);
  cpSync(lake.dir, copy.dir, { recursive: true });
  return copy;
}

/** Release 1 is the history, 2 a race, and 3 its revision: one tyre changes and one lap goes. */
beforeAll(async () => {
  server = await startSampleServer({
    races: 1,
    drivers: 6,
    laps: 8,
    earlierSeasons: 1,
    earlierRaces: 2,
    now: Date.now,
  });
  lake = cliLake(server);
  await lake.ok("import", "kaggle:fictional/history");
  first = (await lake.ok("diff")).stdout;
  await lake.ok("backfill", "--session", RACE);
  [stint] = server.rows("stints", RACE);
  lostLap = server.rows("laps", RACE).find(({ lap_number }) => lap_number === 5);
  const same = (row, other, ...names) => names.every((name) => row[name] === other[name]);
  server.revise = (endpoint, _, rows) =>
    rows
      .filter((row) => endpoint !== "laps" || !same(row, lostLap, "driver_number", "lap_number"))
      .map((row) =>
        endpoint === "stints" && same(row, stint, "driver_number", "stint_number") ? { ...row, compound: "WET" } : row,
      );
  await lake.ok("backfill", "--session", RACE, "--force");
});
afterAll(() => server.close());

describe("diff", () => {
  test("the first release is compared with an empty lake", () => {
    expect(first).toMatch(/^From an empty lake to release 1 \(import, /);
    expect(first).toMatch(/^gold.grand_prix_results +\d+ +0 +0 +new table$/m);
  });

  test("the summary is of the last two releases, Gold first, and Bronze only gains rows", async () => {
    const summary = await json("diff");
    const counts = { added: 0, removed: 0, changed: 0, note: null, columns: [] };
    expect(summary[0].table).toMatch(/^gold\./);
    expect(summary).toEqual(
      expect.arrayContaining([
        { ...counts, table: "silver.cleaned_stints", changed: 1, columns: ["compound"] },
        { ...counts, table: "silver.cleaned_laps", removed: 1 },
        { ...counts, table: "bronze.raw_stints", added: server.rows("stints", RACE).length },
      ]),
    );
    expect(summary.map(({ table }) => table)).not.toContain("silver.drivers");
  });

  test("a table's cells come by key, in each format and either direction", async () => {
    const { driver_number, stint_number, compound } = stint;
    const key = { change: "changed", session_key: RACE, driver_number, stint_number, column: "compound" };
    expect(await json("diff", "cleaned_stints")).toEqual([{ ...key, before: compound, after: "WET" }]);
    expect((await lake.ok("diff", 3, 2, "cleaned_stints", "--format", "csv")).stdout).toBe(
      `${Object.keys(key)},before,after\n${Object.values(key)},WET,${compound}\n`,
    );
    const file = join(scratchDir(), "changes.parquet");
    await lake.ok("diff", 2, "cleaned_stints", "--output", file);
    expect(await lake.rows(`select "column", after->>'$' as after from '${file}'`)).toEqual([
      { column: "compound", after: "WET" },
    ]);
  });

  test("for reading, changed cells and whole rows are tables of their own", async () => {
    const { stdout } = await lake.ok("diff", "race_laps");
    expect(stdout).toMatch(
      / changed in gold.race_laps:\nsession_key +driver_number +lap_number +column +before +after\n/,
    );
    expect(stdout).toMatch(
      new RegExp(`1 row removed in gold.race_laps:\n.*\n.*\n +${RACE} +${lostLap.driver_number} +5 `),
    );
    expect((await lake.ok("diff", "silver.drivers")).stdout).toContain("No rows of silver.drivers differ.");
  });

  test("only the files that differ are read, and one of them that is damaged is an error", async () => {
    const copy = copyOfLake();
    const remove = (table, asOf) =>
      reading(
        copy.dir,
        async ({ snapshot }) => {
          for (const { name } of (await snapshot.state(table)).files) rmSync(snapshot.layout.dataFile(table, name));
        },
        { asOf },
      );
    await remove("bronze.raw_stints", "2");
    expect((await copy.ok("diff", "raw_stints")).stdout).toContain("rows added in bronze.raw_stints");
    await remove("gold.stints", "2");
    expect(await copy.run("diff", "stints")).toMatchObject({ code: 1, stderr: expect.stringContaining("is missing") });
  });

  test("after a rollback Silver and Gold are as they were, and a vacuumed release is a clear error", async () => {
    const copy = copyOfLake();
    await copy.ok("rollback", 2);
    const tables = JSON.parse((await copy.ok("diff", 2, 4, "--format", "json")).stdout).map(({ table }) => table);
    expect(tables.filter((table) => !table.startsWith("bronze."))).toEqual([]);
    expect(tables).toContain("bronze.loads");
    await copy.ok("vacuum", "--retain", "0d");
    const { code, stderr } = await copy.run("diff");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/"3".*vacuum` has removed the releases before 4/)]);
  });

  test.each([
    [["stint"], "Did you mean gold.stints"],
    [["runs"], "ops.runs is a log"],
    [[1, 2, 3], "at most two releases"],
    [[2, 9], 'no release for "9". `f1lake releases`'],
  ])("%j is refused", async (words, message) => {
    expect(await lake.run("diff", ...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe("tables --sql", () => {
  const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

  test("each built-in table's query gives its rows, though Bronze holds two versions of the race", async () => {
    const variables = formula1.variables({ env: {} });
    for (const { name } of formula1.tables) {
      await reading(lake.dir, async (reader) => {
        if (reader.snapshot.rowCount(name) === 0) return;
        const rowsOf = async (sql) => sorted((await (await reader.prepare(sql)).runAndReadAll()).getRowObjectsJson());
        const stored = await rowsOf(`from ${name}`);
        expect(await rowsOf(queryBehind(formula1, name, variables)), name).toEqual(stored);
      });
    }
  });

  test("it has the macros that the table calls and no others, and the settings' values", async () => {
    const { stdout } = await lake.ok("tables", "driver_seasons", "--sql");
    for (const [, macro] of stdout.matchAll(/temp macro (\w+)/g))
      expect(stdout.split(`${macro}(`).length).toBeGreaterThan(2);
    expect(stdout).toContain("temp macro");
    const other = await startCli(["tables", "enriched_laps", "--sql"], { ...lake.env, F1LAKE_MIN_LAP_S: "61" }).done;
    expect(other.stdout).toMatch(/made by another query or setting.*\(61 \/\* min_lap_s \*\/\)/s);
  });

  test("it runs for a user's tables and files, and for a built-in table whose input gave way", async () => {
    const [copy, folder] = [copyOfLake(), scratchDir()];
    const file = join(scratchDir(), "prices.csv");
    writeFileSync(
      join(folder, "race_overtakes.sql"),
      "select 'bronze.raw_laps' as source, count(*) as n from raw_laps -- all",
    );
    writeFileSync(join(folder, "priced.sql"), "select count(*) as n from prices, bronze.prices as raw");
    for (const price of [1, 2]) {
      writeFileSync(file, `code,price\nAAA,${price}\n`);
      await copy.ok("import", file, "--as", "prices");
    }
    await copy.ok("rebuild", "--pipeline", folder);
    const builtIn = formula1.tables.find(({ inputs }) => inputs.includes("gold.race_overtakes")).name;
    for (const table of ["race_overtakes", "priced", "prices", builtIn]) {
      const input = (await copy.ok("tables", table, "--sql")).stdout;
      const { stdout, stderr } = await startCli(["sql", "--format", "json"], copy.env, { input }).done;
      expect([stderr, sorted(JSON.parse(stdout || "[]"))], table).toEqual([
        "",
        sorted(await copy.rows(`from ${table}`)),
      ]);
    }
  });

  test.each([
    ["bronze.raw_laps", "as the source openf1 gave them"],
    ["gold.title_odds", "`f1lake train`"],
    ["silver.failed_checks", "checks"],
    ["bronze.loads", "each reply or file"],
    ["ops.runs", "a log"],
  ])("%s says where its rows come from", (name, origin) => {
    expect(queryBehind(formula1, name, {})).toContain(origin);
  });
});
