import { cpSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readSettings } from "../../../common/settings.js";
import { definePipeline, runPipeline } from "../../../index.js";
import { loadPipeline } from "../../../jobs/steps/load-pipeline.js";
import { isolatedEnv, queryLake, startCli } from "../../support/cli.js";
import { folderOf, newLake, SALES_CSV, SHOP } from "./support.js";

const load = (dir, pipeline = undefined) => loadPipeline(readSettings({ F1LAKE_DIR: dir, F1LAKE_PIPELINE: pipeline }));
const f1lake = (cwd, ...args) => startCli(args, isolatedEnv(undefined, "data"), { cwd }).done;

const PROJECT = {
  "sales.csv": SALES_CSV,
  "shop/count.sql": "select count(*) as sales from bronze.sales",
  "shop/file.ts": `import { defineFileTable, field } from "f1lake";
    export const file: unknown = defineFileTable({ name: "bronze.sales", description: "", file: "sales", fields: { id: field.integer("") } });`,
  "shop/pipeline.ts": `import { column, defineFileSource, definePipeline, defineTable, type Table } from "f1lake";
    import { file } from "./file.js";
    const count: Table = defineTable({ name: "gold.count", description: "", grain: "lake", key: [], inputs: ["bronze.sales"],
      sql: new URL("count.sql", import.meta.url), columns: { sales: column.integer("") } });
    export default definePipeline({ name: "shop", sources: [defineFileSource({ name: "tills", tables: [file] })], tables: [count] });`,
};

test("a lake remembers its pipeline through copies and moves, and says when it is gone", async () => {
  const project = folderOf(PROJECT, join(folderOf({}), "my project #1"));
  expect(await f1lake(project, "import", "sales.csv", "--pipeline", "shop")).toMatchObject({ code: 0 });
  const moduleOf = async (dir) => (await load(dir)).pipelinePaths[0];

  const copy = join(folderOf({}), "copy");
  cpSync(project, copy, { recursive: true });
  folderOf({ "shop/count.sql": "select 10 * count(*) as sales from bronze.sales" }, copy);
  expect(await f1lake(copy, "run")).toMatchObject({ code: 0 });
  expect(await queryLake(join(copy, "data"), "from gold.count")).toEqual([{ sales: 40 }]);

  const lake = join(folderOf({}), "lake");
  renameSync(join(project, "data"), lake);
  expect(await moduleOf(lake)).toBe(join(project, "shop/pipeline.ts"));

  rmSync(project, { recursive: true });
  const refused = await f1lake(copy, "rebuild", "--dir", lake);
  expect(refused.code).toBe(2);
  expect(refused.stderr).toMatch(/built with the pipeline .*pipeline.ts, which cannot be found.*--pipeline/);
  expect(await queryLake(lake, "from gold.count")).toEqual([{ sales: 4 }]);
  expect(await f1lake(copy, "run", "--dir", lake, "--pipeline", "shop")).toMatchObject({ code: 0 });
  expect(await moduleOf(lake)).toBe(join(copy, "shop/pipeline.ts"));
});

test("the command line does not guess the pipeline of a lake that a program built", async () => {
  const lake = newLake();
  await runPipeline(definePipeline(SHOP), lake);
  await expect(load(lake.dir)).rejects.toThrow(/that a program passed in.*--pipeline/);
  expect((await load(lake.dir, "formula1")).pipeline.name).toBe("formula1");
});

describe("a module outside the checkout, with nothing installed beside it", () => {
  const ESM = 'import { definePipeline } from "f1lake"; export default definePipeline({ name: "mine" });';
  const COMMON_JS = 'module.exports = require("f1lake").definePipeline({ name: "mine" });';

  test.each([
    [{ "a.mjs": ESM }, "a.mjs"],
    [{ "a.js": ESM }, "a.js"],
    [{ "pipeline.js": ESM, "package.json": '{ "type": "module" }' }, "."],
    [{ "index.mts": ESM }, "."],
    [{ "a.js": COMMON_JS }, "a.js"],
    [{ "a.cjs": COMMON_JS }, "a.cjs"],
  ])("loads: %#", async (files, name) => {
    const folder = folderOf(files);
    expect((await load(join(folder, "data"), join(folder, name))).pipeline.name).toBe("mine");
  });

  test.each([
    [{}, /There is no pipeline at/],
    [{ "pipeline.ts": "export const tables = [];" }, /exports no pipeline. End it with: export default/],
    [{ "pipeline.ts": "\nconst = 1;" }, /failed to load: .*Unexpected token.*pipeline.ts:2/],
    [{ "pipeline.ts": 'import "./gone.js";' }, /failed to load: Cannot find module '.\/gone.js'/],
    [
      { "pipeline.ts": 'import "./a.js";', "a.ts": '\n\nthrow new Error("No key.");' },
      /load: No key \(a.ts, line 3\)\./,
    ],
    [{ "pipeline.ts": 'import { defineTabel } from "f1lake";\ndefineTabel();' }, /defineTabel.* is not a function/],
    [
      { "pipeline.ts": PROJECT["shop/pipeline.ts"], "file.ts": PROJECT["shop/file.ts"] },
      /gold.count: cannot read its SQL/,
    ],
  ])("is refused with the cause: %#", async (files, message) => {
    const folder = folderOf(files);
    await expect(load(join(folder, "data"), folder)).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringMatching(message),
    });
  });
});

test("a module that came inside a lake's folder is not run unasked", async () => {
  const manifest = JSON.stringify({
    format_version: 1,
    pipeline: "shop",
    pipeline_paths: ["/gone/pipeline.js", "pipeline.js"],
  });
  const lake = folderOf({ "lake.json": manifest, "pipeline.js": "throw new Error('it ran')" });
  await expect(load(lake)).rejects.toThrow(/cannot be found outside the lake/);
  await expect(load(lake, lake)).rejects.toThrow(/it ran/);
});
