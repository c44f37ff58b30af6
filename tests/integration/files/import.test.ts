import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake } from "../../support/cli.js";
import { fileOf, folderOf } from "../../unit/files/support.js";

test("a lake follows Kaggle, single files and partial copies without losing what it has", async () => {
  const server = await startSampleServer({ races: 2, drivers: 6, laps: 8, earlierSeasons: 1, earlierRaces: 2 });
  onTestFinished(() => server.close());
  const files = server.historyFiles();
  const lake = cliLake(server);
  const count = async (table) => (await lake.rows(`select count(*) as n from ${table}`))[0].n;
  const linesOf = (name) => files[name].trim().split("\n");

  await lake.ok("import", "kaggle:someone/history");
  expect(await count("silver.results")).toBe(linesOf("results.csv").length - 1);
  expect(await lake.rows("select count(distinct table_name) as n from bronze.loads")).toEqual([{ n: 14 }]);

  const { "lap_times.csv": _laps, ...partial } = files;
  const again = await lake.ok("import", folderOf({ ...partial, "races.csv": `\uFEFF${files["races.csv"]}` }));
  expect(again.stdout).toContain("Nothing new");
  expect(again.stderr).toContain("This copy has no lap_times. The lake keeps what it had");
  expect(await count("silver.lap_times")).toBe(linesOf("lap_times.csv").length - 1);

  for (const name of ["Notes", "NOTES"])
    await lake.ok("import", fileOf("seasons.csv", `year,url,${name}\n2001,a,b\n2002,c,d\n`));
  expect(await lake.rows("select Notes from bronze.ergast_seasons where Notes > '' order by 1")).toEqual([
    { Notes: "b" },
    { Notes: "d" },
  ]);

  const cutOff = fileOf("seasons (1).csv", "year;url\n");
  const held = await lake.run("import", cutOff);
  expect([held.code, held.stderr]).toEqual([1, expect.stringContaining("--accept-shrunk")]);
  expect(await count("silver.seasons")).toBe(2);
  await lake.ok("import", cutOff, "--accept-shrunk");
  expect(await count("silver.seasons")).toBe(0);

  const stranger = await lake.run("import", join(folderOf({ "films.csv": "title,rating\n" }), "films.csv"));
  expect([stranger.code, stranger.stderr]).toEqual([2, expect.stringContaining("ergast reads these files")]);
});
