import { LakeError } from "../common/errors.js";
import { seededRandom } from "../common/random.js";
import { correlationReport, type FeatureCorrelation } from "./data/correlation.js";
import { allRows, labelsOf, type Rows } from "./data/frame.js";
import { sampleRows } from "./data/sampling.js";
import { isUsable, randomFolds, randomSplit, type Split, timeFolds, timeSplit } from "./data/split.js";
import { DEFAULT_ALGORITHM, type ModelDeclaration } from "./define-model.js";
import type { LabelledData } from "./load-dataset.js";
import { type Metrics, measure } from "./metrics.js";
import { type Method, type Predictor, predict, trainerFor } from "./predictor.js";
import { errorsOf, measureBaseline, type RegressionMetrics } from "./regression-metrics.js";
import { combinations, gridSearch, type Trial } from "./search.js";
import { type Score, type Settings, withDefaults } from "./settings.js";
import { rareClassThresholds, type ThresholdMetrics } from "./thresholds.js";

export interface Search {
  readonly score: Score;
  readonly folds: number;
  readonly rows: number;
  /** Best first. */
  readonly trials: readonly Trial[];
}

export interface ClassificationMetrics extends Metrics {
  /** For each class, if it is rare. */
  readonly thresholds: readonly (ThresholdMetrics | null)[];
}

export interface TrainedModel {
  readonly declaration: ModelDeclaration;
  readonly label: string;
  readonly method: Method;
  readonly settings: Settings;
  readonly classifier: Predictor;
  readonly correlations: readonly FeatureCorrelation[];
  readonly search?: Search;
  readonly trainingRows: number;
  /** On the held-out rows. */
  readonly metrics: ClassificationMetrics | RegressionMetrics;
  /** Selection, search and fit, without loading and scoring. */
  readonly seconds: number;
}

/** Splits first. Selection, encoding, balancing and the search then see only the training rows. */
export function trainModel(loaded: LabelledData, declaration: ModelDeclaration): TrainedModel {
  const {
    name,
    algorithm = DEFAULT_ALGORITHM,
    balance,
    scaling,
    seed = 1,
    split: { testShare = 0.25 } = {},
  } = declaration;
  const rows = allRows(loaded.labels.length);
  const split = loaded.times
    ? timeSplit(rows, loaded.times, testShare)
    : randomSplit(rows, loaded.labels, testShare, seededRandom(seed));
  if (!isUsable(split)) {
    const cause = loaded.times
      ? `${declaration.split?.orderBy} has too few different values`
      : `${rows.length} rows are too few`;
    throw new LakeError(`Model ${name}: ${cause} to hold some out for a test. Load more data, or change the split.`);
  }
  const started = performance.now();
  const correlations = correlationReport(loaded, split.train, declaration.selection);
  const kept = correlations.filter((each) => !each.droppedBecause).map((each) => each.feature);
  if (kept.length === 0) {
    const { feature, correlation } = correlations[0]!;
    throw new LakeError(
      `Model ${name}: no feature correlates enough with ${loaded.label}; the best is ${feature} at ${correlation.toFixed(3)}. Lower the minimum correlation.`,
    );
  }
  const data = { ...loaded, features: loaded.features.filter((column) => kept.includes(column.name)) };
  const method = { algorithm, balance, scaling, seed };
  const search = searchGrid(data, split.train, method, declaration);
  const settings = withDefaults(
    algorithm,
    search?.trials[0]?.settings ?? { ...declaration.settings, ...combinations(declaration.grid ?? {})[0] },
  );
  const classifier = trainerFor(data, split.train, method)(settings);
  const seconds = (performance.now() - started) / 1000;
  const metrics = measureTest(loaded, split, predict(classifier, data.features, split.test));
  const trainingRows = split.train.length;
  return {
    declaration,
    label: data.label,
    method,
    settings,
    classifier,
    correlations,
    search,
    trainingRows,
    metrics,
    seconds,
  };
}

function measureTest(data: LabelledData, { train, test }: Split, outputs: Float64Array): TrainedModel["metrics"] {
  const { label, values, features } = data;
  if (values) {
    const baseline = measureBaseline({ kind: "number", name: label, values }, features, train, test);
    return { rows: test.length, ...errorsOf(values, test, outputs), baseline };
  }
  const labels = labelsOf(data, test);
  return { ...measure(labels, outputs), thresholds: rareClassThresholds(labelsOf(data, train), labels, outputs) };
}

function searchGrid(data: LabelledData, training: Rows, method: Method, model: ModelDeclaration): Search | undefined {
  const candidates = combinations(model.grid ?? {}, model.settings);
  if (candidates.length === 1) return undefined;
  const { folds: count = 5, score = data.values ? "mae" : "accuracy", rows: limit = 200_000 } = model.search ?? {};
  const random = seededRandom((method.seed ?? 1) + 2);
  const rows = sampleRows(training, limit, random);
  const folds = data.times ? timeFolds(rows, data.times, count) : randomFolds(rows, data.labels, count, random);
  if (folds.length === 0) {
    throw new LakeError(
      `Model ${model.name}: the training rows cannot be cut into folds. Load more data, or drop the grid.`,
    );
  }
  return { score, folds: folds.length, rows: rows.length, trials: gridSearch(data, folds, method, candidates, score) };
}
