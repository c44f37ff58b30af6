import { existsSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Layout } from "../../lake/store/layout.js";
import { allTablesOf } from "../../pipelines/define/pipeline.js";
import { formula1 } from "../../pipelines/formula1/index.js";
import { filesOf } from "../support/toy-upkeep.js";
import { formula1Lake, toyLakes } from "./lakes.js";
import { inRelease, readWith, requestsFor } from "./other-engine.js";

const REVISED = ["bronze.raw_weather", "silver.enriched_laps"];
const TOY = { only: ["gold.sensors"] };
const SITUATIONS = {
  "every table of Formula 1, after an overwrite and a new Bronze column": () => requestsFor(f1.dir),
  "the versions before those": () => requestsFor(f1.dir, { asOf: f1.earlier, only: REVISED }),
  "a changed schema, after a checkpoint": () => requestsFor(toy.checkpointed, TOY),
  "old versions before, at and after a checkpoint": async () =>
    (await Promise.all(["1", "10", "11", "12"].map((asOf) => requestsFor(toy.checkpointed, { ...TOY, asOf })))).flat(),
  "a vacuumed lake": () => requestsFor(toy.vacuumed),
  "a log that rebuild restarted": () => requestsFor(toy.restarted, TOY),
  "a restarted log that went on": () => requestsFor(toy.continued, TOY),
  "the version that restarted it": () => requestsFor(toy.continued, { ...TOY, asOf: "14" }),
  "a restarted log after a vacuum": () => requestsFor(toy.vacuumedAgain, TOY),
  "a lake that was of format 1, now and then": async () =>
    (await Promise.all([undefined, "11", "13"].map((asOf) => requestsFor(toy.migrated, { ...TOY, asOf })))).flat(),
};

let f1;
let toy;
const requests = {};

beforeAll(async () => {
  [f1, toy] = await Promise.all([formula1Lake(), toyLakes()]);
  for (const [name, list] of Object.entries(SITUATIONS)) requests[name] = await list();
});

test("the lakes are in the states that the readers are tested on", async () => {
  const tables = await inRelease(f1.dir, undefined, ({ release }) => Object.keys(release.tables));
  expect(tables.sort()).toEqual(
    allTablesOf(formula1)
      .map(({ name }) => name)
      .sort(),
  );
  expect(await f1.rows("select distinct sky from bronze.raw_weather order by 1")).toEqual([
    { sky: "bewölkt ☁" },
    { sky: null },
  ]);
  const hasEntry = (lake, version) => existsSync(new Layout(lake).logEntry("gold.sensors", version));
  expect(existsSync(new Layout(toy.checkpointed).checkpoint("gold.sensors", 10))).toBe(true);
  expect([hasEntry(toy.checkpointed, 0), hasEntry(toy.vacuumed, 0)]).toEqual([true, false]);
  expect([hasEntry(toy.restarted, 19), hasEntry(toy.restarted, 20)]).toEqual([false, true]);
  expect(requests["the version that restarted it"]).toMatchObject([{ version: 20 }]);
});

describe.each(["delta-rs", "spark"])("%s reads what f1lake sql does", (reader) => {
  let differences;
  let mismatched;
  let writes;
  let files;

  beforeAll(async () => {
    mismatched = { lake: toy.checkpointed, table: "gold.sensors", asOf: "2", version: 0 };
    writes = ["append", "optimize", "vacuum"].map((write) => ({ lake: toy.migrated, table: "gold.sensors", write }));
    files = filesOf(toy.migrated);
    differences = await readWith(reader, [...Object.values(requests).flat(), mismatched, ...writes]);
  }, 1_200_000);

  test.each(Object.keys(SITUATIONS))("in %s", async (name) => {
    expect(requests[name].length).toBeGreaterThan(0);
    expect(await differences(requests[name])).toEqual([]);
  });

  test("and refuses to append, optimize or vacuum", async () => {
    expect(await differences(writes)).toEqual(writes.map(() => expect.stringContaining("f1lakeReleases")));
    // Spark writes its data files before it finds that it may not commit them.
    expect(filesOf(toy.migrated).filter((name) => !name.includes(".snappy.parquet"))).toEqual(files);
  });

  test("and the comparison notices the wrong version", async () => {
    expect(await differences([mismatched])).toEqual([expect.stringContaining("rows differ")]);
  });
});

test("DuckDB's Python client reads every table through f1.duckdb", async () => {
  const all = await requestsFor(f1.dir);
  expect(await (await readWith("duckdb", all))(all)).toEqual([]);
});
