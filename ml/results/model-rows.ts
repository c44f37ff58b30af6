import { counted } from "../../common/wording.js";
import type { FeatureCorrelation } from "../data/correlation.js";
import type { Metrics } from "../metrics.js";
import type { Predictor } from "../predictor.js";
import type { RegressionMetrics } from "../regression-metrics.js";
import { describeSettings, isRegressionScore } from "../settings.js";
import type { ThresholdMetrics } from "../thresholds.js";
import type { TrainedModel } from "../train-model.js";
import { printTree } from "../trees/print-tree.js";

type Row = Record<string, string | number | null>;

/** One model's rows in each of the tables in gold/models, without its name and release. */
export interface ModelRows {
  readonly name: string;
  readonly model: {
    readonly description: string | null;
    readonly source_table: string;
    readonly label: string;
    readonly classes: readonly string[];
    readonly algorithm: string;
    readonly settings: string;
    readonly method: string;
    readonly training_rows: number;
    readonly training_s: number | null;
    readonly tree_text: string | null;
  };
  readonly metrics: readonly Row[];
  readonly classes: readonly Row[];
  readonly confusion: readonly Row[];
  readonly features: readonly Row[];
  readonly search: readonly Row[];
  /** Stored as JSON. */
  readonly fitted: object;
}

export function rowsOf(trained: TrainedModel): ModelRows {
  const { declaration, classifier, metrics, search } = trained;
  const isTree = trained.method.algorithm === "tree" && classifier.form === "trees";
  return {
    name: declaration.name,
    model: {
      description: declaration.description ?? null,
      source_table: declaration.table,
      label: trained.label,
      classes: classifier.classes,
      algorithm: trained.method.algorithm,
      settings: describeSettings(trained.settings),
      method: describeMethod(trained),
      training_rows: trained.trainingRows,
      training_s: Number(trained.seconds.toFixed(2)),
      tree_text: isTree ? printTree(classifier.trees[0]!, classifier.inputs, classifier.classes) : null,
    },
    ...("baseline" in metrics
      ? { metrics: [regressionRow(metrics)], classes: [], confusion: [] }
      : { metrics: [metricsRow("test", metrics)], ...classRows(metrics, classifier.classes, metrics.thresholds) }),
    features: featureRows(trained.correlations, importanceOf(classifier)),
    search: (search?.trials ?? []).map(({ settings, score }, at) => ({
      search_rank: at + 1,
      settings: describeSettings(settings),
      metric: search!.score,
      mean_score: isRegressionScore(search!.score) ? significant(score) : rounded(score),
    })),
    fitted: classifier,
  };
}

export function metricsRow(scope: string, metrics: Metrics, season: number | null = null): Row {
  return {
    scope,
    season,
    tested_rows: metrics.rows,
    accuracy: rounded(metrics.accuracy),
    weighted_precision: rounded(metrics.precision),
    weighted_recall: rounded(metrics.recall),
    weighted_f1: rounded(metrics.f1),
    roc_auc: rounded(metrics.roc_auc),
    log_loss: rounded(metrics.log_loss),
    huberty_index: rounded(metrics.huberty_index),
    majority_share: rounded(metrics.majority_share),
  };
}

function regressionRow({ rows, mae, rmse, baseline }: RegressionMetrics): Row {
  return {
    scope: "test",
    season: null,
    tested_rows: rows,
    mae: significant(mae),
    rmse: significant(rmse),
    baseline: baseline.description,
    baseline_mae: significant(baseline.mae),
    baseline_rmse: significant(baseline.rmse),
  };
}

export function classRows(
  metrics: Metrics,
  classes: readonly string[],
  thresholds: readonly (ThresholdMetrics | null)[] = [],
): Pick<ModelRows, "classes" | "confusion"> {
  return {
    classes: metrics.byClass.map((each, at) => ({
      class: classes[at]!,
      tested_rows: each.rows,
      class_precision: rounded(each.precision),
      class_recall: rounded(each.recall),
      class_f1: rounded(each.f1),
      class_roc_auc: rounded(each.roc_auc),
      threshold: significant(thresholds[at]?.threshold),
      threshold_precision: rounded(thresholds[at]?.precision),
      threshold_recall: rounded(thresholds[at]?.recall),
    })),
    confusion: metrics.confusion.flatMap((counts, actual) =>
      counts.map((rows, predicted) => ({
        actual: classes[actual]!,
        predicted: classes[predicted]!,
        tested_rows: rows,
      })),
    ),
  };
}

export function importanceOf({ inputs, importance }: Predictor): Map<string, number> {
  return new Map(inputs.map(({ name }, at) => [name, importance[at]!]));
}

/** The most important first, then those that were dropped. */
export function featureRows(report: readonly FeatureCorrelation[], importance: ReadonlyMap<string, number>): Row[] {
  return report
    .map(({ feature, correlation, closest, droppedBecause }) => ({
      feature,
      importance: rounded(importance.get(feature)),
      label_correlation: rounded(correlation),
      closest_feature: closest?.feature ?? null,
      closest_correlation: rounded(closest?.correlation),
      dropped_because: droppedBecause,
    }))
    .sort((a, b) => (b.importance ?? -1) - (a.importance ?? -1));
}

function describeMethod({ declaration, search, metrics, trainingRows, method }: TrainedModel): string {
  const { where, split, balance } = declaration;
  const share = `${Math.round((100 * metrics.rows) / (metrics.rows + trainingRows))}%`;
  const folds = search && counted(search.folds, split?.orderBy ? "time-ordered fold" : "fold");
  return [
    where && `Rows where ${where}.`,
    `Tested on ${split?.orderBy ? `the last ${share} by ${split.orderBy}` : `a random ${share}${"baseline" in metrics ? "" : " of each class"}`}, seed ${method.seed}.`,
    balance === "oversample" && "Smaller classes oversampled in training.",
    balance === "weights" && "Classes weighted equally in training.",
    search && `Settings chosen on ${search.score} over ${folds} of ${counted(search.rows, "training row")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** For a figure that may be of any size. */
function significant(value: number | null | undefined): number | null {
  return value === null || value === undefined ? null : Number(value.toPrecision(6));
}

function rounded(value: number | null | undefined): number | null {
  return value === null || value === undefined ? null : Number(value.toFixed(6));
}
