import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { allRows } from "../../../ml/data/frame.js";
import { loadDataset } from "../../../ml/load-dataset.js";
import { predict, trainerFor } from "../../../ml/predictor.js";
import { measureBaseline } from "../../../ml/regression-metrics.js";
import { trainModel } from "../../../ml/train-model.js";
import { printTree } from "../../../ml/trees/print-tree.js";
import { openSynthetic, synthetic } from "./synthetic.js";

const tables = await openSynthetic();
afterAll(() => tables.db.close());

const MODEL = { name: "m", table: synthetic.name, label: "lap_s" };
const data = await loadDataset(tables, synthetic, MODEL);

const numbers = (name, values) => ({ kind: "number", name, values: Float32Array.from(values) });

function fit(algorithm, values, x, settings) {
  const set = { features: [x], labels: new Uint8Array(values.length), classes: [], values: Float32Array.from(values) };
  return trainerFor(set, allRows(values.length), { algorithm })(settings);
}

it.each([
  [{}, true],
  [{ task: "regression" }, false],
  [{ algorithm: "linear" }, false],
  [{ search: { score: "rmse" } }, false],
])("with %j, a number of few values has classes: %s", async (choice, hasClasses) => {
  const { classes } = await loadDataset(tables, synthetic, { ...MODEL, label: "fuel", ...choice });
  expect(classes.length > 0).toBe(hasClasses);
});

it("leaves out labels that are no finite number", async () => {
  const select = async () =>
    "select * replace (coalesce(['nan', 'inf', '1e300'][id]::double, lap_s) as lap_s) from gold.synthetic";
  const { values } = await loadDataset({ ...tables, select }, synthetic, MODEL);
  expect([...values]).toEqual([...data.values].toSpliced(1, 3));
});

describe.each(["linear", "tree", "forest", "boosting"])("%s", (algorithm) => {
  const settings = ["forest", "boosting"].includes(algorithm) ? { trees: 3 } : {};

  it("learns nothing from the test rows' labels", () => {
    const ordered = { ...data, times: Float32Array.from(data.labels.keys()) };
    const train = (values) => trainModel({ ...ordered, values }, { ...MODEL, algorithm, settings });
    const [honest, spoilt] = [train(data.values), train(data.values.slice().fill(0, 1800))];
    expect(spoilt.classifier).toEqual(honest.classifier);
    expect(spoilt.metrics.baseline.description).toBe(honest.metrics.baseline.description);
  });

  it("predicts the same in another unit, also after JSON", () => {
    const rows = fc.uniqueArray(fc.integer({ min: -1000, max: 1000 }), { minLength: 1, maxLength: 20 });
    const property = fc.property(rows, (values) => {
      const x = numbers("x", [...values.keys()].with(0, Number.NaN));
      const scaled = values.map((value) => value * 1024);
      const [plain, other] = [values, scaled].map((each) =>
        predict(JSON.parse(JSON.stringify(fit(algorithm, each, x, settings))), [x], allRows(values.length)),
      );
      expect(plain.every(Number.isFinite)).toBe(true);
      expect([...other].map((value) => value / 1024)).toEqual([...plain].map((value) => expect.closeTo(value, 6)));
    });
    fc.assert(property, { seed: 7, numRuns: 20 });
  });
});

it("prints a tree's leaves as means", () => {
  const { trees, inputs, classes } = fit("tree", [1, 2, 10, 10], numbers("x", [1, 1, 3, 4]));
  expect(printTree(trees[0], inputs, classes)).toBe("if x <= 2: 1.5 (mean of 2)\nelse: 10 (mean of 2)");
});

it("takes a feature as the baseline when it is nearer than the median, which fills its gaps", () => {
  const label = numbers("next", [80, 90, 100, 70, 94]);
  const features = [numbers("age", [1, 2, 3, 70, 94]), numbers("last", [81, 91, 101, 73, Number.NaN])];
  const [train, test] = [Uint32Array.of(0, 1, 2), Uint32Array.of(3, 4)];
  expect(measureBaseline(label, features, train, test)).toEqual({
    description: "last as it stands",
    mae: 3.5,
    rmse: Math.sqrt(12.5),
  });
  expect(measureBaseline(label, features.slice(0, 1), train, test)).toMatchObject({
    description: "the median, 90",
    mae: 12,
  });
});

it("a search picks the smallest error", () => {
  const { search, settings } = trainModel(data, { ...MODEL, algorithm: "tree", grid: { depth: [1, 5, 2] } });
  expect(search.score).toBe("mae");
  expect(search.trials.map((trial) => trial.settings.depth)).toEqual([5, 2, 1]);
  expect(settings.depth).toBe(5);
});
