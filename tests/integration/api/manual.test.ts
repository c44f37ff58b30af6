import { execFile } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { CLI, isolatedEnv, queryLake } from "../../support/cli.js";
import { folderOf } from "./support.js";

const CHECKOUT = resolve(import.meta.dirname, "../../..");
const page = ["own-pipelines", "declarations"]
  .map((name) => readFileSync(join(CHECKOUT, `docs/${name}.md`)))
  .join("\n");
const bin = folderOf({ f1lake: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
chmodSync(join(bin, "f1lake"), 0o755);

async function shell(cwd, script, server = undefined) {
  const env = { ...isolatedEnv(server, ""), PATH: `${bin}:${process.env.PATH}` };
  return (await promisify(execFile)("sh", ["-ec", script], { cwd, env })).stdout;
}

/** Saves each block of a section under the name that leads up to it, then runs the section's commands. */
function follow(heading, folder) {
  const section = page.split(`\n## ${heading}\n`)[1].split("\n## ")[0];
  const files = [...section.matchAll(/`([^`\s]+)`:\n\n```\w+\n(.*?)```/gs)].map(([, name, text]) => [name, text]);
  return shell(folderOf(Object.fromEntries(files), folder), /```sh\n(.*?)```/s.exec(section)?.[1] ?? "");
}

test("one SQL file is a table, and so is any imported file", async () => {
  const server = await startSampleServer({
    races: 2,
    drivers: 6,
    laps: 8,
    sessions: ["Qualifying", "Race"],
    now: Date.now,
  });
  const folder = folderOf({});
  const rows = (sql) => queryLake(join(folder, "data"), sql);
  try {
    await shell(folder, "f1lake backfill --meeting 202501", server);
    const described = await follow("Add your own table", folder);
    for (const fact of ["Places gained between", "gold.session_results", "best_gain < 40"])
      expect(described).toContain(fact);

    const imported = await follow("Bring your own file", folder);
    expect(imported).toContain(/```text\n(Read 2 rows.*?)```/s.exec(page)[1]);
    expect(imported).toMatch(/NOR +30.25/);

    folderOf({ "my-tables/season_gains.sql": "select count(*) as mine from race_gains" }, folder);
    expect(await shell(folder, "f1lake init")).toContain("season_gains.sql is there already");
    await shell(folder, "f1lake backfill --meeting 202502", server);
    expect(await rows("select max(races) as races, sum(races) = (from season_gains) as agree from comebacks")).toEqual([
      { races: 2, agree: true },
    ]);
    expect(await shell(folder, "f1lake verify")).not.toContain("not checked");

    folderOf({ "my-tables/dearest.sql": "from price" }, folder);
    await expect(shell(folder, "f1lake status")).rejects.toMatchObject({
      stdout: expect.stringContaining("my-tables/dearest.sql, line 1: there is no table price"),
    });
    const switched = await shell(folder, "f1lake init other && f1lake rebuild season_gains --pipeline other 2>&1");
    expect(switched).toContain("Removing gold.comebacks, gold.dearest");
    expect(await rows("select max(races) as races, (select count(*) from prices) as prices from season_gains")).toEqual(
      [{ races: 2, prices: 2 }],
    );
  } finally {
    await server.close();
  }
});

test("declare a table, which later races then keep up to date", async () => {
  const server = await startSampleServer({
    races: 2,
    drivers: 6,
    laps: 8,
    sessions: ["Qualifying", "Race"],
    now: Date.now,
  });
  const folder = folderOf({});
  const rows = (sql) => queryLake(join(folder, "data"), sql);
  try {
    await shell(folder, "f1lake backfill --meeting 202501", server);
    const output = await follow("Declare a table", folder);
    const [best] = await rows("from gold.session_results order by positions_gained desc nulls last limit 1");
    expect(output).toMatch(new RegExp(`2025 +${best.driver_ref} +${best.driver_name} +1 +${best.positions_gained} `));
    expect(output).toContain("nobody gains more places than a grid has");
    const report = readdirSync(join(folder, "data/report"), { recursive: true, withFileTypes: true });
    const texts = report.filter((each) => each.isFile()).map((each) => readFileSync(join(each.parentPath, each.name)));
    expect(texts.some((text) => text.includes("Places gained in the latest season"))).toBe(true);

    await shell(folder, "f1lake backfill --meeting 202502", server);
    expect(await rows("select max(races) as races from gold.comebacks")).toEqual([{ races: 2 }]);
  } finally {
    await server.close();
  }
});

test("declare a file, then run and query from a program", async () => {
  const folder = folderOf({});
  const output = await follow("Declare a file", folder);
  expect(output).toContain("silver.rain: 3 rows, 0 duplicates");
  expect(output).toContain("rain is negative");

  mkdirSync(join(folder, "node_modules"));
  symlinkSync(CHECKOUT, join(folder, "node_modules/f1lake"));
  await follow("Run and query from a program", folderOf({ "package.json": '{ "type": "module" }' }, folder));
  expect(await shell(folder, `"${process.execPath}" totals.mjs`)).toBe("[ { circuit: 'Spa', rain_mm: 24.75 } ]\n");
  expect(await shell(folder, "f1lake tables rain_totals --dir weather-lake")).toContain("Rain at each circuit.");
});
