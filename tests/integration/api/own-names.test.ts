import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { definePipeline, defineTable, formula1 } from "../../../index.js";
import { allTablesOf } from "../../../pipelines/define/pipeline.js";
import { RESERVED_NAMES } from "../../../pipelines/formula1/reserved-names.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { folderOf } from "./support.js";

const server = await startSampleServer({
  races: 1,
  drivers: 6,
  laps: 12,
  earlierSeasons: 1,
  earlierRaces: 2,
  now: Date.now,
});
afterAll(() => server.close());
const bare = (name) => name.split(".")[1];
const NEWER = allTablesOf(formula1).filter(({ name }) => !RESERVED_NAMES.has(name));
const BUILT = NEWER.filter(({ kind }) => kind !== "bronze").map(({ name }) => name);

test("a module may take the name of any table that is newer than 0.2.0, and of no older one", () => {
  const declare = (name) =>
    definePipeline({ extends: formula1, tables: [defineTable({ name, sql: "select 1 as n" })] });
  expect(BUILT.length).toBeGreaterThan(0);
  for (const name of BUILT) expect(declare(name).tables.find((table) => table.name === name).kind).toBe("user");
  expect(() => declare("gold.stints")).toThrow(/two tables named gold.stints/);
});

test("SQL files and imported files keep their names, and the built-in tables keep their rows", async () => {
  const lake = cliLake(server);
  await lake.ok("run");
  const digestOf = async (table) =>
    lake.rows(`select count(*) as rows, sum(hash(*columns(*)))::varchar as digest from ${table}`);
  const kept = ["gold.session_results", "gold.grand_prix_results", "gold.driver_championship"];
  const before = await Promise.all([...kept, ...BUILT].map(digestOf));

  const [imported, ...files] = BUILT.map(bare).toSorted(
    (a, b) => BUILT.includes(`gold.${b}`) - BUILT.includes(`gold.${a}`),
  );
  const csv = join(folderOf({ "mine.csv": "mine\nours\n" }), "mine.csv");
  await lake.ok("import", csv, "--as", imported);
  const folder = folderOf(Object.fromEntries(files.map((name) => [`${name}.sql`, `from ${imported}`])));
  const { stderr } = await lake.ok("rebuild", "--pipeline", folder);

  for (const name of BUILT) {
    expect(await lake.rows(`from ${bare(name)}`)).toEqual([{ mine: "ours" }]);
    expect(stderr).toContain(`the built-in ${name} is ${name.replace(".", ".builtin_")}`);
  }
  expect(await Promise.all([...kept, ...BUILT.map((name) => name.replace(".", ".builtin_"))].map(digestOf))).toEqual(
    before,
  );
  expect((await lake.ok("run")).stdout).toMatch(/^Nothing new/);
  await lake.ok("verify");
});

test("a source is turned off rather than write into an imported file's Bronze table", async () => {
  const lake = cliLake(server);
  const { name } = NEWER.find(({ kind }) => kind === "bronze");
  await lake.ok("import", join(folderOf({ "mine.csv": "mine\nours\n" }), "mine.csv"), "--as", bare(name));
  expect((await lake.ok("run")).stderr).toContain(`the source that fills the built-in ${name} is turned off`);
  expect(await lake.rows(`select mine from ${name}`)).toEqual([{ mine: "ours" }]);
});
