import { counted, grouped, printable } from "../../common/wording.js";
import type { Row } from "../../lake/duckdb/plain-value.js";
import { LAST_TUNING_SEASON } from "../../ml/podium/podium-model.js";
import { STUDY, STUDY_END, STUDY_ROWS } from "../../ml/podium/study.js";
import type { ModelRows } from "../../ml/results/model-rows.js";
import { formatTable } from "./text-table.js";

const TREE_LINES = 60;
const TOP_FEATURES = 8;

export function describeModel({ name, model, metrics, classes, confusion, features, search }: ModelRows): string {
  const matrix = model.classes.map((actual) => ({
    actual,
    // The prefix also keeps a class named "1" from moving to the front of the object.
    ...Object.fromEntries(
      confusion.filter((cell) => cell.actual === actual).map((cell) => [`as ${cell.predicted}`, cell.tested_rows]),
    ),
  }));
  const [{ scope: _scope, season: _season, ...figures } = {}] = metrics;
  const tree = model.tree_text?.split("\n").map(printable);
  const moreTree =
    tree && tree.length > TREE_LINES ? [`… all ${grouped(tree.length)} lines are in gold.models.tree_text`] : [];
  const hasDropped = features.some((row) => row.dropped_because);
  return paragraphs(
    [
      `${name}: ${model.label} in ${model.source_table}, by ${model.algorithm} (${model.settings})`,
      model.description,
      `Learned from ${counted(model.training_rows, "row")} in ${model.training_s} s. ${model.method}`,
    ]
      .flatMap((line) => (line ? [printable(line)] : []))
      .join("\n"),
    table(
      Object.entries(figures).map(([metric, value]) => ({
        metric,
        value: metric === "tested_rows" ? grouped(Number(value)) : value === null ? null : Number(value).toFixed(4),
      })),
    ),
    table(classes),
    `Confusion matrix\n${table(matrix)}`,
    search.length > 0 && `Grid search\n${table(search)}`,
    `Features\n${table(features.map(({ dropped_because, ...row }) => (hasDropped ? { ...row, dropped_because: dropped_because ?? null } : row)))}`,
    tree && ["Tree", ...tree.slice(0, TREE_LINES), ...moreTree].join("\n"),
  );
}

export function describePodium([podium, baseline]: readonly ModelRows[]): string {
  if (!podium || !baseline) return "";
  const rows = podium.metrics.map((row, at) => ({
    seasons: row.scope === "test" ? "all" : (row.scope ?? null),
    entrants: row.tested_rows ?? null,
    roc_auc: row.roc_auc ?? null,
    log_loss: row.log_loss ?? null,
    grid_only_roc_auc: baseline.metrics[at]?.roc_auc ?? null,
    grid_only_log_loss: baseline.metrics[at]?.log_loss ?? null,
  }));
  const spans = rows.filter((_, at) => podium.metrics[at]?.season === null);
  const strongest = podium.features
    .slice(0, TOP_FEATURES)
    .map(({ feature = null, importance = null }) => ({ feature, importance }));
  return paragraphs(
    `podium: learned from ${counted(podium.model.training_rows, "entrant")}.`,
    rows.length === 0
      ? "There is no backtest, so the model is untested: that needs results from at least two seasons."
      : `Backtest, each season by a model that saw only earlier ones. Settings were chosen on real seasons up to ${LAST_TUNING_SEASON}.\n${table(spans)}`,
    table(strongest),
    "Each season is in gold.model_metrics, and each entrant in gold.podium_backtest. Next: f1lake predict",
  );
}

export function describeStudy(results: readonly ModelRows[]): string {
  const named = (name: string): ModelRows | undefined => results.find((each) => each.name === name);
  const rows = STUDY.flatMap(({ algorithm, published, withLaps, withoutLaps }) => {
    const ours = [
      [named(withLaps.name), "here"],
      [named(withoutLaps.name), "here, without laps"],
    ] as const;
    return [
      {
        model: algorithm,
        run: "published",
        accuracy: published.accuracy,
        roc_auc: published.roc_auc,
        search_s: 60 * published.minutes,
        chosen: "",
      },
      ...ours.flatMap(([result, run]) => {
        if (!result) return [];
        const [{ accuracy = null, roc_auc = null } = {}] = result.metrics;
        return [
          {
            model: "",
            run,
            accuracy,
            roc_auc,
            search_s: result.model.training_s,
            chosen: result.search[0]?.settings ?? null,
          },
        ];
      }),
    ];
  });
  const size = (results[0]?.model.training_rows ?? 0) + Number(results[0]?.metrics[0]?.tested_rows);
  const isOtherData = Math.abs(size - STUDY_ROWS) > STUDY_ROWS / 100;
  return paragraphs(
    `Fabio Campus's "Formula 1 Podium Classifier": a random 70/30 split and a 5-fold grid search on accuracy.\n` +
      `This lake has ${counted(size, "row")} through ${STUDY_END}; the study had ${grouped(STUDY_ROWS)}` +
      `${isOtherData ? ", so the figures do not compare" : ""}. Its times are from Spark, on another machine.`,
    table(rows, 3),
    "`laps` is laps completed, which gives the result away. For a model that can predict, run `f1lake train`.",
  );
}

function table(rows: readonly Row[], decimals = 4): string {
  const shorten = ([name, value]: [string, Row[string]]): [string, Row[string]] => [
    name,
    typeof value === "number" ? Number(value.toFixed(decimals)) : value,
  ];
  return formatTable(rows.map((row) => Object.fromEntries(Object.entries(row).map(shorten))));
}

function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
