import { afterAll, describe, expect, it } from "vitest";
import { loadDataset } from "../../../ml/load-dataset.js";
import { trainModel } from "../../../ml/train-model.js";
import reference from "./reference.json" with { type: "json" };
import { openSynthetic, synthetic } from "./synthetic.js";

const tables = await openSynthetic();
afterAll(() => tables.db.close());

const NUMBERS = ["speed", "wear", "fuel", "noise"];

async function train(model) {
  const declared = { name: "m", table: synthetic.name, exclude: ["speed_again"], split: { orderBy: "id" }, ...model };
  return trainModel(await loadDataset(tables, synthetic, declared), declared);
}

const EXACT = {
  ridge: { algorithm: "logistic", settings: { regularisation: 0.01 } },
  elastic_net: { algorithm: "logistic", scaling: "standard", settings: { regularisation: 0.02, l1Share: 0.5 } },
  lasso: { algorithm: "logistic", scaling: "minmax", settings: { regularisation: 0.005, l1Share: 1 } },
  weighted: { algorithm: "logistic", balance: "weights", settings: { regularisation: 0.01 } },
  svm: { algorithm: "svm", settings: { regularisation: 0.01 } },
  tree: { algorithm: "tree", features: NUMBERS, settings: { depth: 4, minLeaf: 20 } },
};
const CLOSE = {
  forest: { algorithm: "forest", features: NUMBERS, settings: { depth: 6, trees: 100 } },
  boosting: { algorithm: "boosting", settings: { depth: 3, trees: 30, minLeaf: 0.001 } },
};

describe.each(["wins", "pack"])("on the same split as scikit-learn, predicting %s", (label) => {
  it.each(Object.keys(EXACT))("%s makes the same predictions to within a row", async (name) => {
    const { confusion, importance, ...figures } = reference[label][name];
    const { metrics, classifier } = await train({ label, ...EXACT[name] });
    // A row that lies on a threshold or a margin may fall either way.
    for (const [cell, rows] of metrics.confusion.flat().entries()) {
      expect(Math.abs(rows - confusion[cell])).toBeLessThanOrEqual(1);
    }
    for (const [metric, value] of Object.entries(figures)) {
      expect(Math.abs(metrics[metric] - value), metric).toBeLessThan(0.004);
    }
    if (importance) expect(classifier.importance).toEqual(importance.map((share) => expect.closeTo(share, 4)));
  });

  it.each(Object.keys(CLOSE))("%s is as good", async (name) => {
    const expected = reference[label][name];
    const { metrics, classifier } = await train({ label, ...CLOSE[name] });
    expect(Math.abs(metrics.accuracy - expected.accuracy)).toBeLessThan(0.015);
    expect(Math.abs(metrics.roc_auc - expected.roc_auc)).toBeLessThan(0.005);
    expect(Math.abs(metrics.log_loss - expected.log_loss)).toBeLessThan(0.01);
    if (expected.importance)
      expect(classifier.importance).toEqual(expected.importance.map((s) => expect.closeTo(s, 1)));
  });
});

it.each([
  ["least_squares", 0.001, { algorithm: "linear", settings: { regularisation: 0 } }],
  ["elastic_net", 0.001, { algorithm: "linear", scaling: "standard", settings: { regularisation: 0.1, l1Share: 0.5 } }],
  ["lasso", 0.001, { algorithm: "linear", scaling: "minmax", settings: { regularisation: 0.02, l1Share: 1 } }],
  ["tree", 0.001, EXACT.tree],
  ["boosting", 0.001, CLOSE.boosting],
  ["forest", 0.02, CLOSE.forest],
])("predicting a number, %s has scikit-learn's errors to within %d", async (name, tolerance, model) => {
  const { metrics, correlations } = await train({ label: "lap_s", ...model });
  for (const error of ["mae", "rmse"]) {
    expect(Math.abs(metrics[error] - reference.lap_s[name][error]), error).toBeLessThan(tolerance);
    expect(metrics.baseline[error]).toBeCloseTo(reference.lap_s.baseline[error], 4);
  }
  expect(correlations[0]).toMatchObject({
    feature: "speed",
    correlation: expect.closeTo(reference.correlations.speed_with_lap_s, 4),
  });
});

it("measures correlation as pandas and SciPy do", async () => {
  const { correlations } = await train({ label: "pack", algorithm: "tree", exclude: [] });
  const of = (feature) => correlations.find((each) => each.feature === feature);
  expect(of("speed").closest.correlation).toBeCloseTo(reference.correlations.speed_with_speed_again, 4);
  expect(of("speed").correlation).toBeCloseTo(reference.correlations.speed_with_pack, 4);
  expect(of("tyre").correlation).toBeCloseTo(reference.correlations.tyre_with_pack, 4);
});
