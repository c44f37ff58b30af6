import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { record } from "../../../lake/ops-log.js";
import { LakeReader } from "../../../lake/read/reader.js";
import { Layout } from "../../../lake/store/layout.js";
import { defineChart } from "../../../report/define-chart.js";
import { chartsPage } from "../../../report/pages/declared-charts.js";
import { cliLake, startCli } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";
import { browserTest, openReport, texts } from "./browser.js";
import { filesIn, pageOf, siteOf } from "./files.js";

const HOSTILE = "<img src=x onerror=alert(1)>";
// The time gives the mode away. "red" must stay a name, though it could pass for a colour.
const trips = Array.from({ length: 100 }, (_, id) => {
  const [mode, time] = id < 50 ? ["red", id] : id < 80 ? [HOSTILE, 1000 + id] : ["walk", 5000 + id];
  return `${id},2025-03-0${1 + (id % 7)},${mode},${time}`;
});
const csv = join(scratchDir(), "trips.csv");
writeFileSync(csv, ["id,day,mode,time_s", ...trips, "last,2025-03-01,walk,5100"].join("\n"));

const lake = cliLake();
const folder = join(lake.dir, "report");
await lake.ok("import", csv, "--pipeline", join(import.meta.dirname, "pipeline.ts"));
await lake.ok("run", "--report", folder);
const first = siteOf(folder);
await lake.ok("train");
await lake.ok("run", "--report", folder);

test("run writes the report when there is none or the lake has moved on, and only then", async () => {
  expect(siteOf(folder).release).toBe(first.release + 1);
  const written = statSync(join(folder, "index.html")).mtimeMs;
  await lake.ok("run", "--report", folder);
  expect(statSync(join(folder, "index.html")).mtimeMs).toBe(written);
  expect(existsSync(join(folder, first.files.model))).toBe(false);
  expect(Object.values(filesIn(folder)).join()).not.toContain(join(csv, ".."));
});

browserTest("draws the pipeline's charts, its model and its health, and no Formula 1", async () => {
  const { page, card, visit, faults, brokenValues } = await openReport(folder);
  expect(await texts(page, "nav a")).toEqual(["Charts", "Models", "Health"]);
  expect(await page.textContent("body > footer")).not.toContain("OpenF1");
  expect(await texts(card("Flat bars"), '[aria-label="y-axis tick label"] text')).toEqual(["red", HOSTILE, "walk"]);
  const widths = await card("Flat bars")
    .locator("rect")
    .evaluateAll((bars) => bars.map((bar) => bar.width.baseVal.value));
  expect(widths.map((width) => Math.round((50 * width) / widths[0]))).toEqual([50, 30, 20]);
  expect(await card("Stacked bars").locator("rect").count()).toBe(21);
  expect(await card("Lines").locator('[aria-label="line"] path').count()).toBe(3);
  // A logarithmic scale has no place for the trip of no time.
  expect(await card("Dots").locator("circle").count()).toBe(99);
  const cells = await card("Map")
    .locator("rect")
    .evaluateAll((all) => all.map((cell) => cell.width.baseVal.value / cell.height.baseVal.value));
  expect(cells).toEqual(Array(99).fill(expect.closeTo(1)));
  expect(await texts(card("Table"), "th, tr:last-child td")).toEqual([
    "Mode",
    "Journeys",
    "Longest (s)",
    "walk",
    "20",
    "5,099",
  ]);
  expect(await card("Nothing").textContent()).toContain("f1lake import");
  expect([await page.locator("img").count(), await brokenValues()]).toEqual([0, []]);

  await visit("model");
  expect((await texts(card("Scores"), "td"))[1]).toBe("100.0%");
  expect((await texts(card("mode: confusion"), ".values text")).join(" ")).toBe("100% 0% 0% 0% 100% 0% 0% 0% 100%");
  const [, mae, , baseline, baselineMae] = await texts(card("time: errors"), "td");
  expect(baseline).toMatch(/^Baseline: the median/);
  expect(Number(mae)).toBeLessThan(15);
  expect(Number(baselineMae.replace(",", ""))).toBeGreaterThan(1000);
  expect(await texts(card("Rare classes"), "td")).toEqual(["walks", "walk", "100.0%", "1", "100.0%", "100.0%"]);
  await visit("health");
  expect(await card("Quarantine").textContent()).toMatch(/id is not a whole number.*silver\.trips1/);
  expect(await texts(card("Lineage"), ".node")).toEqual(["trips", "trips", "failed_checks", "quarantine"]);
  expect(faults).toEqual([]);
});

test.each([
  ["an unknown table", { sql: "from gold.nowhere" }, "There is no table nowhere"],
  ["an unknown column", { x: "mood" }, "no column mood, only id, day, mode, time_s"],
  ["nothing to measure", { y: "day" }, "x or y must be a column of numbers"],
  ["too many rows", { sql: "select 'a' as mode, range as id from range(10000000000)" }, "at most 1,000 rows"],
  ["a query that writes", { sql: "create table t as select 1" }, "read-only"],
])("a chart with %s is refused by name", async (_, change, message) => {
  const reader = await LakeReader.open(lake.dir);
  const chart = defineChart({ title: "Mine", sql: "from silver.trips", kind: "bar", x: "mode", y: "id", ...change });
  await expect(chartsPage(reader, [chart]).finally(() => reader.close())).rejects.toThrow(
    new RegExp(`Chart "Mine".*${message}`),
  );
});

test.each([
  [{ kind: "pie" }, "kind"],
  [{ y: undefined }, "needs the columns x and y"],
  [{ kind: "heatmap" }, "needs colour"],
  [{ color: "a" }, "color"],
  [{ sql: new URL("missing.sql", import.meta.url) }, "cannot read its SQL"],
])("the declaration %o is refused", (change, message) => {
  expect(() => defineChart({ title: "Mine", sql: "select 1", kind: "bar", x: "a", y: "b", ...change })).toThrow(
    message,
  );
});

test("a broken chart fails the command, and leaves the earlier report as it was", async () => {
  const before = filesIn(folder);
  const env = { ...lake.env, CHART: JSON.stringify({ title: "Mine", sql: "selec 1", kind: "table" }) };
  expect(await startCli(["report"], env).done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Chart "Mine"'),
  });
  expect(filesIn(folder)).toEqual(before);
});

test("a run whose report cannot be written fails, and says why", async () => {
  const result = await lake.run("run", "--report", join(lake.dir, "gold"));
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/report was not written.*belongs to the lake/),
  });
});

test("a failed run is reported without its errors, which may name local paths", async () => {
  const failure = {
    run_id: "x",
    command: "run",
    status: "failed",
    started_at: new Date().toISOString(),
    errors: [`Cannot read ${csv}`],
  };
  await record(new Layout(lake.dir), "runs", [failure]);
  await lake.ok("report");
  expect(pageOf(folder, "health").health.problems).toEqual(["The last run failed. `f1lake status` says why."]);
  expect(Object.values(filesIn(folder)).join()).not.toContain(csv);
});
