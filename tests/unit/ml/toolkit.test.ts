import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { seededRandom } from "../../../common/random.js";
import { balanceWeights } from "../../../ml/data/balance.js";
import { allRows, sum } from "../../../ml/data/frame.js";
import { poisson } from "../../../ml/data/sampling.js";
import { randomFolds, randomSplit, timeFolds, timeSplit } from "../../../ml/data/split.js";
import { loadDataset } from "../../../ml/load-dataset.js";
import { measure } from "../../../ml/metrics.js";
import { predict, trainerFor } from "../../../ml/predictor.js";
import { ALGORITHMS } from "../../../ml/settings.js";
import { rareClassThresholds } from "../../../ml/thresholds.js";
import { trainModel } from "../../../ml/train-model.js";
import { fitBinnings, mergeAlike, toBins } from "../../../ml/trees/bins.js";
import { printTree } from "../../../ml/trees/print-tree.js";
import { fitTree } from "../../../ml/trees/tree-model.js";
import { openSynthetic, synthetic } from "./synthetic.js";

const tables = await openSynthetic();
afterAll(() => tables.db.close());

const SEEDED = { seed: 7, numRuns: 40 };
const MODEL = { name: "m", table: synthetic.name, label: "pack" };
const data = await loadDataset(tables, synthetic, MODEL);

const numbers = (name, values) => ({ kind: "number", name, values: Float32Array.from(values) });
function category(name, values) {
  const levels = [...new Set(values)];
  return { kind: "category", name, levels, codes: Uint16Array.from(values, (value) => levels.indexOf(value)) };
}
const dataset = (labels, ...features) => ({ labels: Uint8Array.from(labels), classes: ["a", "b"], features });
const fit = (set, algorithm, settings = {}) => trainerFor(set, allRows(set.labels.length), { algorithm })(settings);

describe("splits", () => {
  const someLabels = fc.uint8Array({ minLength: 10, maxLength: 200, max: 2 });

  it("put each row on one side, and hold out the same share of each class", () => {
    const property = fc.property(someLabels, fc.integer(), (labels, seed) => {
      const { train, test } = randomSplit(allRows(labels.length), labels, 0.3, seededRandom(seed));
      expect(Uint32Array.from([...train, ...test]).sort()).toEqual(allRows(labels.length));
      for (const label of new Set(labels)) {
        const held = test.filter((row) => labels[row] === label).length;
        expect(Math.abs(held - 0.3 * labels.filter((each) => each === label).length)).toBeLessThanOrEqual(0.5001);
      }
    });
    fc.assert(property, SEEDED);
  });

  it("test each row in one fold", () => {
    const property = fc.property(someLabels, (labels) => {
      const folds = randomFolds(allRows(labels.length), labels, 5, seededRandom(1));
      expect(Uint32Array.from(folds.flatMap(({ test }) => [...test])).sort()).toEqual(allRows(labels.length));
      for (const { train, test } of folds) expect(new Set([...train, ...test]).size).toBe(train.length + test.length);
    });
    fc.assert(property, SEEDED);
  });

  it("in time order never train on the time of a test row, or later", () => {
    const property = fc.property(fc.array(fc.nat(30), { minLength: 2, size: "medium" }), (values) => {
      const [times, rows] = [Float32Array.from(values), allRows(values.length)];
      for (const { train, test } of [timeSplit(rows, times, 0.25), ...timeFolds(rows, times, 3)]) {
        const timesOf = (part) => Array.from(part, (row) => times[row]);
        expect(Math.max(...timesOf(train))).toBeLessThan(Math.min(...timesOf(test)));
      }
    });
    fc.assert(property, SEEDED);
    const folds = timeFolds(allRows(8), Float32Array.of(1, 1, 2, 2, 3, 3, 4, 4), 3);
    expect(folds.map(({ train, test }) => `${train}|${test}`)).toEqual(["0,1|2,3", "0,1,2,3|4,5", "0,1,2,3,4,5|6,7"]);
  });
});

it("evens out classes by oversampling or by weight", () => {
  const labels = Uint8Array.of(0, 0, 0, 0, 0, 0, 1, 1, 2);
  const totals = (weights) => [0, 1, 2].map((label) => sum(weights.filter((_, row) => labels[row] === label)));
  expect(totals(balanceWeights(labels, "oversample", seededRandom(1)))).toEqual([6, 6, 6]);
  expect(totals(balanceWeights(labels, "weights", seededRandom(1)))).toEqual([3, 3, 3]);
});

it.each([1, 4.5, 200])("draws a Poisson count with mean and variance %d", (mean) => {
  const random = seededRandom(3);
  const draws = Array.from({ length: 20_000 }, () => poisson(mean, random));
  expect(sum(draws) / draws.length / mean).toBeCloseTo(1, 1);
  expect(sum(draws.map((each) => (each - mean) ** 2)) / draws.length / mean).toBeCloseTo(1, 1);
});

it("measures a case worked by hand", () => {
  const chances = [0.2, 0.4, 0.6, 0.6, 0.9];
  const metrics = measure(Uint8Array.of(0, 0, 0, 1, 1), Float64Array.from(chances.flatMap((p) => [1 - p, p])));
  expect(metrics.confusion.flat()).toEqual([2, 1, 0, 2]);
  expect(metrics.roc_auc).toBeCloseTo(5.5 / 6);
  expect(metrics.huberty_index).toBeCloseTo((0.8 - 0.52) / 0.48);
  expect(metrics.majority_share).toBe(0.6);
  expect(metrics.byClass[1]).toMatchObject({ precision: 2 / 3, recall: 1, f1: 0.8 });
  expect(measure(Uint8Array.of(0), Float64Array.of(0.7, 0.3))).toMatchObject({ roc_auc: null, huberty_index: null });
});

describe("a rare class's threshold", () => {
  const oneInTen = Uint8Array.from({ length: 10 }, (_, row) => row === 0);
  const at = (labels, chances, training = oneInTen) =>
    rareClassThresholds(training, Uint8Array.from(labels), Float64Array.from(chances.flatMap((p) => [1 - p, p])));
  const rest = (value) => Array(16).fill(value);

  it("names it as often as it occurred in training, whatever the test labels are", () => {
    const chances = [0.4, 0.3, 0.2, 0.1, ...rest(0.01)];
    expect(at([0, 1, 1, 1, ...rest(0)], chances)).toEqual([null, { threshold: 0.3, precision: 1 / 2, recall: 1 / 3 }]);
    expect(at([0, 0, 0, 1, ...rest(0)], chances)[1]).toEqual({ threshold: 0.3, precision: 0, recall: 0 });
  });

  it("takes or leaves rows of equal probability together, and names at least one", () => {
    const labels = [1, 0, 0, 1, ...rest(0)];
    expect(at(labels, [0.4, 0.1, 0.1, 0.1, ...rest(0.1)])[1]).toEqual({ threshold: 0.4, precision: 1, recall: 0.5 });
    expect(at(labels, [0.1, 0.1, 0.1, 0.1, ...rest(0.1)])[1]).toEqual({ threshold: 0.1, precision: 0.1, recall: 1 });
  });

  it("is null for a class that is common, or absent from the test rows", () => {
    expect(at([0, 1], [0.2, 0.3], Uint8Array.of(0, 0, 1))).toEqual([null, null]);
    expect(at([0, 0], [0.2, 0.3])).toEqual([null, null]);
  });
});

describe.each(ALGORITHMS.filter((algorithm) => algorithm !== "linear"))("%s", (algorithm) => {
  const settings = ["forest", "boosting"].includes(algorithm) ? { trees: 5 } : {};

  it("learns nothing from the test rows, and the same again from the same seed", () => {
    const declared = { ...MODEL, algorithm, settings, balance: "oversample", selection: { minCorrelation: 0.1 } };
    const ordered = { ...data, times: Float32Array.from(data.labels.keys()) };
    const spoil = (values, value) => values.slice().fill(value, 1800);
    const features = data.features.map((each) =>
      each.kind === "number" ? { ...each, values: spoil(each.values, 1e6) } : { ...each, codes: spoil(each.codes, 3) },
    );
    const spoilt = trainModel({ ...ordered, features, labels: spoil(data.labels, 0) }, declared);
    expect(spoilt.classifier).toEqual(trainModel(ordered, declared).classifier);
  });

  it("gives probabilities for missing, constant and unseen values, also after JSON", () => {
    const row = fc.record({
      label: fc.nat(1),
      x: fc.oneof(fc.constant(Number.NaN), fc.float({ min: -1e6, max: 1e6 })),
      kind: fc.constantFrom("p", "q", null),
    });
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 30 }), (rows) => {
      const of = (name) => rows.map((each) => each[name]);
      const model = fit(dataset(of("label"), numbers("x", of("x")), category("kind", of("kind"))), algorithm, settings);
      const strangers = [category("kind", ["new", null, "p"]), numbers("x", [Number.NaN, -1e9, 0])];
      const probabilities = predict(model, strangers, allRows(3));
      expect(predict(JSON.parse(JSON.stringify(model)), strangers, allRows(3))).toEqual(probabilities);
      expect(probabilities.every((each) => each >= 0 && each <= 1)).toBe(true);
      expect(sum(probabilities)).toBeCloseTo(3, 9);
    });
    fc.assert(property, SEEDED);
  });
});

it.each(["forest", "boosting"])("%s grown further in a search equals one grown afresh", (algorithm) => {
  const trainer = () => trainerFor(data, allRows(300), { algorithm });
  const reused = trainer();
  const asked = [{ trees: 2 }, { trees: 4 }, { trees: 3 }, { trees: 5, depth: 2 }];
  const models = asked.map((settings) => reused(settings));
  expect(models).toEqual(asked.map((settings) => trainer()(settings)));
  expect(models[1].trees).toHaveLength(algorithm === "forest" ? 4 : 12);
});

describe("a tree", () => {
  const print = (set) => {
    const { trees, inputs, classes } = fit(set, "tree");
    return printTree(trees[0], inputs, classes).split("\n");
  };

  it("splits a category into any two sets, and sends unseen levels with the majority", () => {
    const set = dataset([1, 0, 1, 0, 0, 0], category("tyre", ["hard", "inter", "medium", "soft", "soft", "wet"]));
    expect(print(set)).toEqual(['if tyre in ("hard", "medium"): b (100.0% of 2)', "else: a (100.0% of 4)"]);
    expect([...predict(fit(set, "tree"), [category("tyre", ["new"])], allRows(1))]).toEqual([1, 0]);
  });

  it("learns where missing values belong", () => {
    const x = numbers("x", [1, 2, 3, 4, Number.NaN]);
    expect(print(dataset([1, 0, 0, 0, 1], x))[0]).toBe("if x <= 1.5 or null: b (100.0% of 2)");
    expect(print(dataset([1, 1, 1, 0, 0], x))[0]).toBe("if x <= 3.5: b (100.0% of 3)");
    expect(print(dataset([0, 0, 0, 0, 1], x))[0]).toBe("if x is null: b (100.0% of 1)");
  });
});

describe("on many rows", () => {
  const random = seededRandom(5);
  const rows = allRows(300_000);
  const [x, y] = ["x", "y"].map((name) =>
    numbers(
      name,
      Array.from(rows, () => Math.floor(random() * 20)),
    ),
  );
  const logOdds = (row) => 0.3 * x.values[row] - 0.2 * y.values[row] - 1;
  const many = dataset(
    Array.from(rows, (row) => random() < 1 / (1 + Math.exp(-logOdds(row)))),
    x,
    y,
  );

  it("merging alike rows gives the same tree as growing on all of them", () => {
    const binnings = fitBinnings(many.features, rows);
    const bins = binnings.map((each) => toBins(each, many.features, rows));
    const whole = {
      binnings,
      bins,
      labels: many.labels,
      weights: new Float64Array(rows.length).fill(1),
      classCount: 2,
    };
    const merged = mergeAlike(whole);
    expect(merged.labels.length).toBeLessThanOrEqual(800);
    const settings = { depth: 8, minLeaf: 500 };
    expect(fitTree(merged, settings, random).trees).toEqual(fitTree(whole, settings, random).trees);
  });

  it("a logistic fit that starts on a thinned set finds the true weights", () => {
    const model = trainerFor(many, rows, { algorithm: "logistic", scaling: "none" })();
    expect(model.weights).toEqual([expect.closeTo(0.3, 2), expect.closeTo(-0.2, 2), expect.closeTo(-1, 1)]);
    const probabilities = predict(model, many.features, rows);
    expect(probabilities.at(-1)).toBeCloseTo(1 / (1 + Math.exp(-logOdds(rows.length - 1))), 1);
  });
});

it("a grid search picks the settings that validate best, on a sample if asked", () => {
  const grid = { depth: [1, 4, 20] };
  const search = { folds: 3, score: "log_loss", rows: 1500 };
  const trained = trainModel(data, { ...MODEL, algorithm: "tree", settings: { minLeaf: 10 }, grid, search });
  expect(trained.search).toMatchObject({ folds: 3, rows: 1500 });
  const scores = trained.search.trials.map(({ score }) => score);
  expect(scores).toEqual(scores.toSorted((a, b) => a - b));
  expect(trained.search.trials.at(-1).settings).toEqual({ minLeaf: 10, depth: 20 });
  expect(trained.settings).toEqual(trained.search.trials[0].settings);
  expect(trained.trainingRows).toBe(1800);
});

it("selection drops weak features and the weaker of a close pair", () => {
  const selection = { minCorrelation: 0.1 };
  const { correlations, classifier } = trainModel(data, { ...MODEL, algorithm: "tree", selection });
  const dropped = Object.fromEntries(correlations.map((each) => [each.feature, each.droppedBecause]));
  expect(dropped.noise).toMatch(/not above 0.1/);
  expect(dropped.speed_again).toMatch(/with the stronger speed$/);
  expect(classifier.inputs.map(({ name }) => name)).toEqual(["speed", "wear", "fuel", "tyre"]);
  expect(() => trainModel(data, { ...MODEL, selection: { minCorrelation: 0.99 } })).toThrow(/the best is speed/);
});
