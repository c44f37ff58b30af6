import { seededRandom } from "../common/random.js";
import { balanceWeights } from "./data/balance.js";
import { type Dataset, type FrameColumn, labelsOf, type Rows, valuesAt } from "./data/frame.js";
import { buildDesign, fitTerms } from "./linear/design.js";
import { fitElasticNet, fitLeastSquares, fitSvm } from "./linear/fit-linear.js";
import { type LinearModel, linearImportance, predictLinear } from "./linear/linear-model.js";
import { outputCount } from "./scores.js";
import { type Algorithm, type Balance, type Scaling, type Settings, withDefaults } from "./settings.js";
import { fitBinnings, mergeAlike, type TreeData, toBins } from "./trees/bins.js";
import { fitTree, type Growth, growBoosting, growForest, predictTrees, type TreeModel } from "./trees/tree-model.js";

/** A fitted model with its encoding, as plain data that survives JSON. */
export type Predictor = (LinearModel | TreeModel) & {
  /** Empty for a model that predicts a number. */
  readonly classes: readonly string[];
  /** A share for each of `inputs`. */
  readonly importance: readonly number[];
};

export interface Method {
  readonly algorithm: Algorithm;
  readonly balance?: Balance;
  readonly scaling?: Scaling;
  readonly seed?: number;
}

/** Encodes and balances the training rows, and no others. The function returned fits them, as often as a search needs. */
export function trainerFor(data: Dataset, rows: Rows, method: Method): (settings?: Settings) => Predictor {
  const { algorithm, balance = "none", scaling = "robust", seed = 1 } = method;
  const { features, classes } = data;
  const labels = labelsOf(data, rows);
  const values = data.values && valuesAt(data.values, rows);
  const classCount = outputCount(classes);
  const targets = { labels, values, weights: balanceWeights(labels, balance, seededRandom(seed)), classCount };
  if (data.weights) for (let at = 0; at < rows.length; at++) targets.weights[at]! *= data.weights[rows[at]!]!;
  if (algorithm === "logistic" || algorithm === "linear" || algorithm === "svm") {
    const inputs = fitTerms(features, rows, scaling);
    const linear = { ...targets, design: buildDesign(inputs, features, rows) };
    return (settings = {}) => {
      const weights = values
        ? fitLeastSquares(linear, values, withDefaults("linear", settings))
        : algorithm === "svm"
          ? fitSvm(linear, withDefaults(algorithm, settings))
          : fitElasticNet(linear, withDefaults(algorithm, settings));
      const model: LinearModel = { form: "linear", inputs, weights: Array.from(weights) };
      return { ...model, classes, importance: linearImportance(model, classCount, linear.design) };
    };
  }
  const binnings = fitBinnings(features, rows);
  const binned = mergeAlike({ ...targets, binnings, bins: binnings.map((each) => toBins(each, features, rows)) });
  if (algorithm === "tree") {
    return (settings = {}) => ({ ...fitTree(binned, withDefaults(algorithm, settings), seededRandom(seed)), classes });
  }
  const fit = ensembleFitter(binned, algorithm, seed + 1);
  return (settings = {}) => ({ ...fit(settings), classes });
}

/** Asked for more trees with the same other settings, it grows the last model further: the result is the same. */
function ensembleFitter(
  data: TreeData,
  algorithm: "forest" | "boosting",
  seed: number,
): (settings: Settings) => TreeModel {
  let last: { others: string; growth: Growth; size: number } | undefined;
  return (settings) => {
    const { trees, ...rest } = withDefaults(algorithm, settings);
    const others = JSON.stringify(rest);
    if (last?.others !== others || last.size >= trees) {
      const growth =
        algorithm === "forest"
          ? growForest(data, withDefaults(algorithm, settings), seededRandom(seed))
          : growBoosting(data, withDefaults(algorithm, settings), seededRandom(seed));
      last = { others, growth, size: 0 };
    }
    while (++last.size < trees) last.growth.next();
    return last.growth.next().value;
  };
}

/** Rows are encoded and scored this many at a time, to stay within the processor's cache. */
const BLOCK_ROWS = 65_536;

/** The probability of each class, or the predicted number, row after row. Features are found by name. */
export function predict(model: Predictor, features: readonly FrameColumn[], rows: Rows): Float64Array {
  const classCount = outputCount(model.classes);
  const outputs = new Float64Array(rows.length * classCount);
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const block = rows.subarray(start, start + BLOCK_ROWS);
    outputs.set(
      model.form === "linear"
        ? predictLinear(model, classCount, features, block)
        : predictTrees(model, classCount, features, block),
      start * classCount,
    );
  }
  return outputs;
}
