import fc from "fast-check";
import { expect, test } from "vitest";
import { describePlan, planBuild, scopeOf } from "../../../dist/pipelines/build/plan.js";
import { inputsOf } from "../../../dist/pipelines/define/graph.js";
import { allTablesOf } from "../../../dist/pipelines/define/pipeline.js";
import { formula1 } from "../../../dist/pipelines/formula1/index.js";
import { raw, readings, sensors, toyPipeline } from "../../support/toy.js";

const overall = { ...sensors, name: "gold.overall", kind: "user", inputs: [sensors.name], rebuildBy: undefined };
const pipeline = toyPipeline({ tables: [overall, sensors, { ...readings, distributed: true }] });

function plan({ changed = [], outdated = [], rows = {}, hasSpark = false }, of = pipeline) {
  const rowCounts = new Map(Object.entries(rows).map(([name, [before, now]]) => [name, { before, now }]));
  return planBuild(of, { changed: new Set(changed), outdated: new Set(outdated), rowCounts, hasSpark });
}
const placesOf = (steps) => steps.filter(({ table }) => table.sql).map(({ place }) => place);

test("new rows plan what follows from them, and the plan can be read", () => {
  expect(describePlan(plan({ changed: [raw.name], rows: { [raw.name]: [0, 10] } }))).toEqual([
    "silver.readings (shared): each sensor that changes in bronze.readings",
    "silver.quarantine (apart): all, after a change in silver.readings",
    "silver.failed_checks (apart): all, after a change in silver.readings",
    "gold.sensors (shared): each sensor that changes in silver.readings",
    "gold.overall (apart): all, after a change in gold.sensors",
  ]);
  expect(describePlan(plan({ outdated: [sensors.name] }))).toEqual([
    "gold.sensors (shared): all",
    "gold.overall (apart): all, after a change in gold.sensors",
  ]);
  expect(plan({})).toEqual([]);
});

test("a table is built apart when an input is large or may become so, and on Spark when it can be", () => {
  const changed = [raw.name];
  const stored = { [readings.name]: [10, 10], [sensors.name]: [1, 1] };
  expect(placesOf(plan({ changed, rows: { [raw.name]: [0, 1e6] } }))).toEqual(["apart", "apart", "apart"]);
  expect(placesOf(plan({ changed, rows: { ...stored, [raw.name]: [10, 1e6] } }))).toEqual(["apart", "apart", "apart"]);
  expect(placesOf(plan({ changed, rows: { ...stored, [raw.name]: [1e6, 1e6 + 5] } }))).toEqual([
    "apart",
    "shared",
    "apart",
  ]);
  expect(placesOf(plan({ changed, hasSpark: true }))).toEqual(["spark", "shared", "apart"]);
});

test("a step's scope is what really changed", () => {
  const steps = plan({ changed: [raw.name] });
  const scope = (name, changes) =>
    scopeOf(
      steps.find(({ table }) => table.name === name),
      new Map(Object.entries(changes)),
    );
  const twoSensors = [
    { site: 1, sensor: 10 },
    { site: 1, sensor: null },
  ];
  expect(scope(sensors.name, { [readings.name]: twoSensors })).toEqual({
    column: "sensor",
    values: new Set([10, null]),
  });
  expect(scope(sensors.name, { [readings.name]: "all" })).toBe("all");
  expect(scope(sensors.name, { [raw.name]: "all" })).toBeUndefined();
  expect(scope(overall.name, { [sensors.name]: twoSensors })).toBe("all");
});

test("whatever changed, the plan has just the tables that follow from it, each after its inputs", () => {
  const tables = allTablesOf(formula1);
  const bronze = tables.filter(({ kind }) => kind === "bronze").map(({ name }) => name);
  fc.assert(
    fc.property(fc.subarray(bronze, { maxLength: 3 }), (changed) => {
      const order = [...changed, ...plan({ changed }, formula1).map(({ table }) => table.name)];
      for (const { name } of tables.filter(({ kind }) => kind !== "bronze")) {
        const lastInput = Math.max(-1, ...inputsOf(formula1, name).map((input) => order.indexOf(input)));
        expect(lastInput < 0 ? !order.includes(name) : order.indexOf(name) > lastInput, name).toBe(true);
      }
    }),
    { seed: 23, numRuns: 20 },
  );
});
