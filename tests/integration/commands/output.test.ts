import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvCell } from "../../../common/csv.js";
import { formatTable } from "../../../common/text-table.js";
import { Database } from "../../../lake/duckdb/database.js";
import { LakeReader } from "../../../lake/read/reader.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";

const awkward = fc.string({ unit: fc.constantFrom(..."=+-@,;\"' \t\r\na1.é") });

test("any text survives raw CSV, and none starts like a formula otherwise", async () => {
  const texts = fc.sample(awkward, { seed: 3, numRuns: 2000 });
  const db = await Database.open();
  const readBack = async (raw) => {
    const path = join(scratchDir(), "cells.csv");
    writeFileSync(path, texts.map((text) => `0,${csvCell(text, raw)}\n`).join(""));
    const options =
      "auto_detect = false, header = false, new_line = '\\n', allow_quoted_nulls = false, columns = {n: 'int', text: 'varchar'}";
    return (await db.rows(`from read_csv('${path}', ${options})`)).map(({ text }) => text);
  };
  expect(await readBack(true)).toEqual(texts);
  const defused = await readBack(false);
  db.close();
  expect(defused.filter((text) => /^\s*[=+\-@]|^[\t\r]/.test(text) && Number.isNaN(Number(text)))).toEqual([]);
  expect([csvCell("+1 LAP", false), csvCell("+5.478", false), csvCell(-1, false), csvCell(null, false)]).toEqual([
    "'+1 LAP",
    "+5.478",
    "-1",
    "",
  ]);
});

test("a table lines up numbers, and a source's text cannot steer the terminal", () => {
  expect(
    formatTable([
      { name: "周\u001b[2J", s: 88.8 },
      { name: "a\nb", s: 101.981 },
    ]).split("\n"),
  ).toEqual(["name             s", "---------  -------", "周\\x1b[2J   88.800", "a\\nb       101.981"]);
});

test("a user's SQL may read in any way, and write in none", async () => {
  const dir = join(scratchDir(), "lake");
  await load(dir, { 10: [1, 2] });
  const reader = await LakeReader.open(dir);
  const run = async (sql) => (await (await reader.prepare(sql)).runAndReadAll()).getRowsJson();
  expect(
    await run("create temp macro twice(x) as 2 * x; select twice(total)::int from sensors where 'copy' <> 'create'"),
  ).toEqual([[6]]);
  expect(await run("pivot silver.readings on tick using max(value) group by sensor")).toEqual([[10, 1, 2]]);
  expect(await run("select table_schema from information_schema.tables where table_name = 'quarantine'")).toEqual([
    ["silver"],
  ]);
  expect(await run("explain from gold.sensors")).toHaveLength(1);

  const target = scratchDir();
  const writes = [
    `copy gold.sensors to '${target}/a.csv'`,
    `explain analyze copy gold.sensors to '${target}/b.csv'`,
    `export database '${target}/c'`,
    `attach '${target}/d.duckdb'`,
    `set profiling_output = '${target}/e.json'`,
    `from enable_logging(storage = 'file', storage_path = '${target}/f.csv')`,
    `from query('copy gold.sensors to ''${target}/g.csv''')`,
    "create table gold.mine as select 1",
    "drop view gold.sensors",
    "delete from gold.sensors",
  ];
  for (const sql of writes) await expect(run(sql), sql).rejects.toThrow();
  reader.close();
  expect(readdirSync(target)).toEqual([]);
});

test("every command has a description and examples", async () => {
  const program = new Command();
  const jobs = readdirSync("jobs").filter((name) => name.endsWith(".ts") && name !== "cli.ts");
  for (const job of jobs) (await import(`../../../jobs/${job.slice(0, -3)}.ts`)).register(program);
  expect(program.commands.map((command) => `${command.name()}.ts`)).toEqual(jobs);
  for (const command of program.commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(command.description()).not.toBe("");
    expect(help).toMatch(new RegExp(`Examples:\\n.*f1lake ${command.name()}`));
  }
});
