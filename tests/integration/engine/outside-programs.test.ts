import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Database } from "../../../dist/lake/duckdb/database.js";
import { isolatedEnv, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";

async function newLake() {
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1] });
  return dir;
}

/** Another program with f1.duckdb open for writing. It runs each line that it is sent. */
function client(dir) {
  const script = `import { createInterface } from "node:readline";
    import { DuckDBInstance } from "@duckdb/node-api";
    const connection = await (await DuckDBInstance.create(process.argv[1])).connect();
    for await (const sql of createInterface({ input: process.stdin })) console.log(String(await connection.run(sql)));`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script, join(dir, "f1.duckdb")]);
  return {
    run: (sql) => child.stdin.write(`${sql}\n`) && once(child.stdout, "data"),
    kill: () => child.kill("SIGKILL") && once(child, "exit"),
  };
}

async function read(path, sql) {
  const db = await Database.open();
  await db.run(`attach '${path}' as f1 (read_only); use f1`);
  return db.rows(sql).finally(() => db.close());
}

test("a table that only f1.duckdb's write-ahead log has is carried into the next release", async () => {
  const dir = await newLake();
  const user = client(dir);
  await user.run("create table saved as select 7 as n");
  await user.kill();
  expect(existsSync(join(dir, "f1.duckdb.wal"))).toBe(true);
  await load(dir, { 10: [2] });
  expect(await read(join(dir, "f1.duckdb"), "select n, total from saved, gold.sensors")).toEqual([{ n: 7, total: 2 }]);
  expect(existsSync(join(dir, "_aside"))).toBe(false);
});

test("a program that has f1.duckdb open for writing holds nothing up, and loses nothing that it saves later", async () => {
  const dir = await newLake();
  const user = client(dir);
  await user.run("select 1");
  await load(dir, { 10: [2] });
  await user.run("create table saved as select 7 as n; checkpoint");
  await user.kill();
  expect(await read(join(dir, "f1.duckdb"), "select total from gold.sensors")).toEqual([{ total: 2 }]);
  expect(await read(join(dir, "_aside", readdirSync(join(dir, "_aside"))[0]), "from saved")).toEqual([{ n: 7 }]);
});

test("Ctrl-C during sql --output leaves no file", async () => {
  const [dir, folder] = [await newLake(), scratchDir()];
  const watcher = watch(folder);
  const args = ["sql", "from range(10_000_000_000)", "--output", join(folder, "rows.csv")];
  const { child, done } = startCli(args, isolatedEnv(undefined, dir));
  await once(watcher, "change").finally(() => watcher.close());
  child.kill("SIGINT");
  expect((await done).signal).toBe("SIGINT");
  expect(readdirSync(folder)).toEqual([]);
});

test("a log that nobody reads any more fails no command", async () => {
  const pipeline = join(import.meta.dirname, "../../interop/toy-pipeline.js");
  const env = isolatedEnv(undefined, await newLake());
  // Its repair is logged.
  rmSync(join(env.F1LAKE_DIR, "_releases/0000000001.json"));
  const { child, done } = startCli(["rebuild", "--pipeline", pipeline], env);
  child.stderr.destroy();
  expect(await done).toMatchObject({ code: 0, stdout: expect.stringMatching(/Rebuilt|Release/) });
});
