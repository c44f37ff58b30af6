import { readFileSync } from "node:fs";
import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { beforeAll, expect, test } from "vitest";
import { cliLake } from "../../support/cli.js";
import { exampleFolder, generate, importsOf, textsIn } from "./support.js";

const ROWS = 2000;
const lake = cliLake();
let columns;
let isSeeded;

beforeAll(async () => {
  const [path, again] = await Promise.all([1, 2].map(() => generate("collisions", "switrs.sqlite", ROWS)));
  isSeeded = readFileSync(path).equals(readFileSync(again));
  const db = new sqlite.Database(path);
  columns = db.all("select name from pragma_table_info('collisions')").map(({ name }) => name);
  db.exec(`insert into collisions (case_id, collision_severity, tow_away, intersection, killed_victims, pcf_violation)
    values ('bare', 'pain', null, null, null, null), ('twice', 'pain', null, null, null, null),
      ('twice', 'fatal', 1, 0, 2, 22350), ('no label', null, 1, 1, 0, 1), ('garbled', 'pain', 1, 1, 'many', 1);
    update collisions set collision_date = '2020-02-29', collision_time = '07:45:00' where collision_severity = 'fatal';
    create table parties (case_id text)`);
  db.close();
  await lake.ok("import", path, "--pipeline", exampleFolder("collisions"));
});

test("the pipeline uses the public API only", () => {
  expect(importsOf("collisions")).toEqual(["f1lake"]);
});

test("the generator is seeded, and writes the 74 columns that Bronze declares", async () => {
  const [bronze] = await lake.rows("from bronze.collisions limit 1");
  expect([isSeeded, columns.length]).toEqual([true, 74]);
  expect(Object.keys(bronze).slice(0, 74)).toEqual(columns);
});

test("Silver gives each kind of null its meaning, and accounts for every row", async () => {
  const [bare, twice] = await lake.rows("from silver.collisions where case_id in ('bare', 'twice') order by case_id");
  expect(bare).toMatchObject({
    pedestrian_collision: false,
    alcohol_involved: false,
    killed_victims: 0,
    motorcyclist_injured_count: 0,
    intersection: "unknown",
    state_highway_indicator: "unknown",
    tow_away: "unknown",
    weather_1: "Not Stated",
    party_count: null,
  });
  expect(twice).toMatchObject({ tow_away: "yes", intersection: "no", killed_victims: 2, pcf_violation: "22350" });
  expect(Object.keys(bare).filter((name) => /officer|_ramp|private/.test(name))).toEqual([]);
  expect(await lake.rows("select reason from silver.quarantine order by all")).toEqual([
    { reason: "collision_severity is missing" },
    { reason: "killed_victims is not a whole number" },
  ]);
  expect(await lake.rows("select count(*) as n from gold.severity_features")).toEqual([{ n: ROWS + 2 }]);
  expect(
    await lake.rows(
      "select distinct month, weekday, hour from gold.severity_features where collision_severity = 'fatal'",
    ),
  ).toEqual([{ month: "February", weekday: "Saturday", hour: "07" }]);
  expect(await lake.rows("select sum(collisions) as n from gold.collision_counts")).toEqual([{ n: ROWS + 1 }]);
});

test("the victim counts give the label away, and the report shows both kinds of model", async () => {
  const models = JSON.parse((await lake.ok("train", "--format", "json")).stdout);
  expect(models.map(({ model_name }) => model_name)).toEqual(
    ["tree", "logistic"].flatMap((name) => [`${name}_with_counts`, `${name}_without_counts`]),
  );
  for (const { model_name, metrics, features, classes, training_rows } of models) {
    const [{ accuracy, huberty_index, tested_rows }] = metrics;
    const used = features.filter(({ dropped_because }) => !dropped_because);
    const hasCounts = model_name.endsWith("with_counts");
    expect([classes.length, training_rows + tested_rows]).toEqual([5, ROWS + 2]);
    expect(tested_rows / ROWS).toBeCloseTo(0.25, 2);
    expect(Math.min(...used.map(({ label_correlation }) => label_correlation))).toBeGreaterThan(0.1);
    expect(used.some(({ feature }) => feature === "killed_victims")).toBe(hasCounts);
    expect(hasCounts ? accuracy > 0.95 : accuracy < 0.75, `${model_name}: ${accuracy}`).toBe(true);
    expect(huberty_index).toBeGreaterThan(0);
  }
  expect((await lake.ok("report")).stderr).not.toMatch(/"level":"(warn|error)"/);
  const report = textsIn(join(lake.dir, "report"), /\.(js|html)$/).join();
  for (const words of ["Collisions by year and severity", "tree_with_counts", "logistic_without_counts"]) {
    expect(report.includes(words), words).toBe(true);
  }
});
