import { formatTable } from "../common/text-table.js";
import type { Row } from "../common/values.js";
import { counted, grouped, printable } from "../common/wording.js";
import type { ModelRows } from "./results/model-rows.js";

const TREE_LINES = 60;

export function describeModel(result: ModelRows): string {
  const { name, model, features, search } = result;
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
    model.classes.length > 0 ? describeClassification(result) : describeRegression(result),
    search.length > 0 && `Grid search\n${table(search)}`,
    `Features\n${table(features.map(({ dropped_because, ...row }) => (hasDropped ? { ...row, dropped_because: dropped_because ?? null } : row)))}`,
    tree && ["Tree", ...tree.slice(0, TREE_LINES), ...moreTree].join("\n"),
  );
}

function describeClassification({ model, metrics, classes, confusion }: ModelRows): string {
  const matrix = model.classes.map((actual) => ({
    actual,
    // The prefix also keeps a class named "1" from moving to the front of the object.
    ...Object.fromEntries(
      confusion.filter((cell) => cell.actual === actual).map((cell) => [`as ${cell.predicted}`, cell.tested_rows]),
    ),
  }));
  const [{ scope: _scope, season: _season, ...figures } = {}] = metrics;
  const rare = classes
    .filter((row) => row.threshold !== null)
    .map((row) => ({
      class: row.class!,
      threshold: row.threshold!,
      precision: row.threshold_precision!,
      recall: row.threshold_recall!,
    }));
  return paragraphs(
    table(
      Object.entries(figures).map(([metric, value]) => ({
        metric,
        value: metric === "tested_rows" ? grouped(Number(value)) : value === null ? null : Number(value).toFixed(4),
      })),
    ),
    table(
      classes.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => !name.startsWith("threshold")))),
    ),
    `Confusion matrix\n${table(matrix)}`,
    rare.length > 0 && `Rare classes, named whenever their probability reaches the threshold\n${table(rare)}`,
  );
}

function describeRegression({ metrics }: ModelRows): string {
  const { tested_rows, mae, rmse, baseline, baseline_mae, baseline_rmse } = metrics[0]!;
  const rows = [
    { prediction: "the model", mae: mae!, rmse: rmse! },
    { prediction: `baseline: ${baseline}`, mae: baseline_mae!, rmse: baseline_rmse! },
  ];
  const verdict =
    Number(mae) < Number(baseline_mae) ? "" : "\nThe model's mean absolute error is no better than the baseline's.";
  return `Errors on ${counted(Number(tested_rows), "test row")}\n${formatTable(rows)}${verdict}`;
}

export function table(rows: readonly Row[], decimals = 4): string {
  const shorten = ([name, value]: [string, Row[string]]): [string, Row[string]] => [
    name,
    typeof value === "number" ? Number(value.toFixed(decimals)) : value,
  ];
  return formatTable(rows.map((row) => Object.fromEntries(Object.entries(row).map(shorten))));
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
