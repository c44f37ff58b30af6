import { describe, expect, test } from "vitest";
import { ergastSource } from "../../../bronze/ergast/source.js";
import { definePipeline } from "../../../index.js";
import { startSampleServer } from "../../../sample/server.js";
import { seasons } from "../../../silver/history/seasons.js";
import { cliLake } from "../../support/cli.js";
import { folderOf, Workshop } from "../api/support.js";

const server = await startSampleServer({ races: 2, drivers: 6, laps: 8, earlierSeasons: 1, earlierRaces: 2 });
const FILES = server.historyFiles();
await server.close();

const cellsOf = (line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
const linesOf = (csv) => csv.trim().split(/\r?\n/).map(cellsOf);
const columnOf = ([header], field) => header.findIndex((name) => name.replaceAll('"', "") === field);

function valuesOf(file, field) {
  const lines = linesOf(FILES[`${file}.csv`]);
  return [...new Set(lines.slice(1).map((cells) => cells[columnOf(lines, field)]))];
}

/** The history with every cell of one field rewritten. */
function rewritten(field, change) {
  const rewrite = (lines) =>
    lines.map((cells, row) =>
      cells.map((cell, at) => (row > 0 && at === columnOf(lines, field) ? change(cell) : cell)),
    );
  return Object.fromEntries(Object.entries(FILES).map(([name, csv]) => [name, rewrite(linesOf(csv)).join("\n")]));
}

const swapped = (field, [a, b]) => rewritten(field, (id) => (id === a ? b : id === b ? a : id));
const picked = (files, keep) =>
  folderOf(Object.fromEntries(Object.entries(files).filter(([name]) => keep(name.replace(".csv", "")))));
const without = (files, ...names) => picked(files, (name) => !names.includes(name));
const only = (files, ...names) => picked(files, (name) => names.includes(name));

const DRIVERS_SWAPPED = swapped("driverId", valuesOf("pit_stops", "driverId"));

describe("the ledger", () => {
  const pipeline = definePipeline({ name: "history", sources: [ergastSource], tables: [seasons] });
  async function lakeOfHistory() {
    const lake = new Workshop();
    const asideAfter = async (path) => {
      const { errors } = await lake.run(pipeline, { import: path });
      const aside = await lake.rows("select slice from bronze.loads where status = 'set_aside' order by 1");
      return [...errors, ...aside.map(({ slice }) => slice)];
    };
    await asideAfter(folderOf(FILES));
    return asideAfter;
  }

  test("a kept file is set aside when it uses a renumbered id, and comes back with the old ids", async () => {
    const asideAfter = await lakeOfHistory();
    for (const [field, usedIn, lacking, misfits] of [
      ["driverId", "pit_stops", ["pit_stops", "constructor_results"], ["pit_stops"]],
      ["driverId", "results", ["drivers", "driver_standings"], ["driver_standings", "drivers"]],
      ["raceId", "lap_times", ["lap_times", "status"], ["lap_times"]],
      ["raceId", "results", ["races", "circuits"], ["races"]],
      ["constructorId", "qualifying", ["qualifying", "lap_times"], ["qualifying"]],
      ["statusId", "results", ["status", "seasons"], ["status"]],
      ["circuitId", "races", ["circuits", "results"], ["circuits"]],
    ]) {
      expect(await asideAfter(without(swapped(field, valuesOf(usedIn, field)), ...lacking)), field).toEqual(misfits);
      expect(await asideAfter(without(FILES, ...lacking)), field).toEqual([]);
    }
    const shifted = rewritten("statusId", (id) => Number(id) + 1000);
    expect(await asideAfter(without(shifted, "status"))).toEqual(["status"]);
  });

  test("a kept file stays when names are corrected, or only ids that it does not use are renumbered", async () => {
    const asideAfter = await lakeOfHistory();
    const respelled = rewritten("surname", (name) => name.replace(/[a-z]/, "x"));
    expect(await asideAfter(without(respelled, "pit_stops"))).toEqual([]);
    const sprints = valuesOf("sprint_results", "raceId");
    const others = valuesOf("results", "raceId").filter((id) => !sprints.includes(id));
    expect(await asideAfter(without(swapped("raceId", others), "sprint_results", "pit_stops"))).toEqual(["pit_stops"]);
  });

  test("a stray file in other ids is refused, and one that is set aside stays so when it comes again", async () => {
    const asideAfter = await lakeOfHistory();
    expect(await asideAfter(only(DRIVERS_SWAPPED, "pit_stops"))).toEqual([
      expect.stringMatching(/Cannot import pit_stops: driverId is numbered otherwise.* Import the whole copy/),
    ]);
    await asideAfter(without(DRIVERS_SWAPPED, "pit_stops"));
    expect(await asideAfter(only(FILES, "pit_stops"))).toEqual(["pit_stops"]);
    expect(await asideAfter(only(DRIVERS_SWAPPED, "pit_stops"))).toEqual([]);
  });

  test("a renumbered copy may come one file at a time", async () => {
    const asideAfter = await lakeOfHistory();
    let aside = await asideAfter(only(DRIVERS_SWAPPED, "results"));
    expect(aside).toEqual(expect.arrayContaining(["drivers", "lap_times", "pit_stops"]));
    for (const file of aside) {
      const next = await asideAfter(only(DRIVERS_SWAPPED, file));
      expect(next).toEqual(aside.filter((each) => each !== file));
      aside = next;
    }
  });
});

test("no driver gets another's stops, a doubt says why, and rollback and rebuild agree", async () => {
  const lake = cliLake(server);
  const stops = () =>
    lake.rows(
      "select driver_ref, lane_duration_ms from silver.pit_stops join silver.drivers using (driver_id) order by all",
    );
  const doubts = () => lake.rows("select doubt from gold.doubts where doubt like '%set aside%'");
  await lake.ok("import", folderOf(FILES));
  const right = await stops();

  const { stderr } = await lake.ok("import", without(DRIVERS_SWAPPED, "pit_stops"));
  expect(stderr).toContain("pit_stops file is set aside");
  expect([await stops(), (await doubts()).length]).toEqual([[], 1]);
  expect(await lake.rows("select count(*) as n from bronze.ergast_pit_stops")).toEqual([{ n: right.length }]);

  await lake.ok("import", folderOf(FILES));
  expect([await stops(), await doubts()]).toEqual([right, []]);

  await lake.ok("rollback", "2");
  expect((await lake.ok("rebuild")).stdout).toContain("every row came out the same");
  expect([await stops(), (await doubts()).length]).toEqual([[], 1]);
});
