import { join } from "node:path";
import { expect, test } from "vitest";
import {
  column,
  columnsOf,
  defineFileSource,
  defineFileTable,
  definePipeline,
  defineTable,
  field,
} from "../../../index.js";
import { startCli } from "../../support/cli.js";
import { folderOf, Workshop } from "../api/support.js";
import { fileOf } from "./own-support.js";

// Every JavaScript object seems to have these names already.

test("a declared file may have such a field, or bring such a column, and a change in it is seen", async () => {
  const fields = { id: field.integer("Id."), constructor: field.text("Team.") };
  const tables = [defineFileTable({ name: "bronze.cars", description: "Cars.", file: "cars", fields })];
  const pipeline = definePipeline({ name: "cars", sources: [defineFileSource({ name: "cars", tables })] });
  const lake = new Workshop();
  for (const row of ["1,Alpha,a,b", "1,Beta,a,b", "1,Beta,c,b"]) {
    const { errors } = await lake.run(pipeline, {
      import: fileOf(`id,constructor,toString,__proto__\n${row}`, "cars.csv"),
    });
    expect(errors).toEqual([]);
  }
  const versions = await lake.rows(
    "select constructor || toString || __proto___2 as cells from bronze.cars order by 1",
  );
  expect(versions.map(({ cells }) => cells)).toEqual(["Alphaab", "Betaab", "Betacb"]);
});

test("a declaration that names such a column, which it lacks, is refused", () => {
  expect(() => columnsOf({ id: column.integer("Id.") }, "constructor")).toThrow('No column "constructor"');
  const table = { name: "gold.cars", sql: "select 1 as id", columns: { id: column.integer("Id.") } };
  expect(() => defineTable({ ...table, key: ["constructor"] })).toThrow("constructor is named as a key");
  expect(() => defineTable({ ...table, rebuildBy: "toString" })).toThrow("rebuildBy names toString");
});

test("such tables, columns and values pass through every command", async () => {
  const names = ["constructor", "__proto__", "toString"];
  const csv = ["id,Constructor", ...Array.from({ length: 60 }, (_, at) => `${at},${names[at % 3]}`)].join("\n");
  const sql = '-- key: __proto__\nselect id as __proto__, constructor, id % 3 as "toString" from silver.constructor';
  const folder = folderOf({ "constructor.sql": sql });
  const lake = new Workshop();
  const f1lake = async (...args) => {
    const { code, stdout, stderr } = await startCli(args, lake.options.env).done;
    expect(code, stderr + stdout).toBe(0);
    return stdout;
  };
  await f1lake("--pipeline", folder, "import", fileOf(csv), "--as", "constructor");
  expect(await f1lake("sql", "from gold.constructor limit 1", "--format", "json")).toBe(
    '[{"__proto__":0,"constructor":"constructor","toString":0}]\n',
  );
  expect(await f1lake("profile", "gold.constructor")).toMatch(/^__proto__ +BIGINT +0 +60 /m);
  const trained = await f1lake("train", "--table", "gold.constructor", "--label", "constructor", "--algorithm", "tree");
  expect(trained).toMatch(/^accuracy +1\.0000/m);
  await f1lake("report", "--output", join(folder, "site"));
  await f1lake("verify");
});
