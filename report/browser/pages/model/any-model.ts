import type { Page } from "../../../page-data.js";
import { barChart } from "../../charts/bars.js";
import { matrix } from "../../charts/matrix.js";
import { distinct, groupBy, type Rows, rowsOf, total } from "../../data.js";
import { counted, fixed, joined, number, share } from "../../format.js";
import { card } from "../../ui/card.js";
import { el } from "../../ui/dom.js";
import { scroller, table } from "../../ui/table.js";

export interface Model {
  readonly model_name: string;
  readonly description: string | null;
  readonly algorithm: string;
  readonly source_table: string;
  readonly label: string;
  readonly tested_rows: number | null;
  readonly accuracy: number | null;
  readonly majority_share: number | null;
  readonly weighted_f1: number | null;
  readonly roc_auc: number | null;
  readonly log_loss: number | null;
  readonly huberty_index: number | null;
  readonly mae?: number | null;
  readonly rmse?: number | null;
  /** Only a model that predicts a number has one. */
  readonly baseline?: string | null;
  readonly baseline_mae?: number | null;
  readonly baseline_rmse?: number | null;
}

interface ClassScores {
  readonly model_name: string;
  readonly class: string;
  readonly class_recall: number;
  readonly threshold?: number | null;
  readonly threshold_precision?: number | null;
  readonly threshold_recall?: number | null;
}

interface Importance {
  readonly model_name: string;
  readonly feature: string;
  readonly importance: number;
}

interface Confusion {
  readonly model_name: string;
  readonly actual: string;
  readonly predicted: string;
  readonly tested_rows: number;
}

export function scoresCard(models: Rows<Model>): HTMLElement {
  const about = (model: Model): HTMLElement =>
    el(
      "div",
      "stacked",
      el("strong", {}, model.model_name),
      el("small", {}, joined(model.algorithm, model.description ?? `predicts ${model.label} in ${model.source_table}`)),
    );
  return card({
    title: "Scores",
    about:
      "Accuracy means little unless it beats always naming the largest class. For ROC AUC chance is 0.5; for log loss lower is better.",
    data: [models],
    draw: () =>
      table(
        "Scores",
        models.all.filter(({ baseline }) => !baseline),
        [
          { title: "Model", cell: about },
          { title: "Accuracy", isNumber: true, cell: (model) => share(model.accuracy, 1) },
          { title: "Largest class", isNumber: true, cell: (model) => share(model.majority_share, 1) },
          { title: "Weighted F1", isNumber: true, cell: (model) => fixed(model.weighted_f1) },
          { title: "ROC AUC", isNumber: true, cell: (model) => fixed(model.roc_auc) },
          { title: "Log loss", isNumber: true, cell: (model) => fixed(model.log_loss) },
          { title: "Huberty index", isNumber: true, cell: (model) => fixed(model.huberty_index) },
          { title: "Test rows", isNumber: true, cell: (model) => number(model.tested_rows) },
        ],
      ),
  });
}

export function errorsCard(models: Rows<Model>, model: Model): HTMLElement {
  const title = `${model.model_name}: errors`;
  const rows = [
    { name: joined("The model", model.algorithm), mae: model.mae, rmse: model.rmse },
    { name: `Baseline: ${model.baseline}`, mae: model.baseline_mae, rmse: model.baseline_rmse },
  ];
  return card({
    title,
    about: `How far the predictions of ${model.label} were off on ${counted(model.tested_rows ?? 0, "test row")}, in its own unit. Lower is better, and RMSE weighs large misses more.`,
    data: [models],
    draw: () =>
      table(title, rows, [
        { title: "Prediction", cell: ({ name }) => name },
        { title: "MAE", isNumber: true, cell: ({ mae }) => number(mae) },
        { title: "RMSE", isNumber: true, cell: ({ rmse }) => number(rmse) },
      ]),
  });
}

/** No card when no model has a rare class. */
export function rareClassCards(page: Page): HTMLElement[] {
  const rows = rowsOf<ClassScores>(page, "classes");
  const rare = rows.all.filter(({ threshold }) => threshold != null);
  if (rare.length === 0) return [];
  const title = "Rare classes";
  return [
    card({
      title,
      about:
        "A rare class is seldom the most probable. Naming it whenever its probability reaches the threshold finds more of it.",
      data: [rows],
      draw: () =>
        table(title, rare, [
          { title: "Model", cell: (row) => row.model_name },
          { title: "Class", cell: (row) => row.class },
          { title: "Recall as most probable", isNumber: true, cell: (row) => share(row.class_recall, 1) },
          { title: "Threshold", isNumber: true, cell: (row) => number(row.threshold) },
          { title: "Precision there", isNumber: true, cell: (row) => share(row.threshold_precision, 1) },
          { title: "Recall there", isNumber: true, cell: (row) => share(row.threshold_recall, 1) },
        ]),
    }),
  ];
}

export function importanceCard(page: Page, model: Model, title: string, shown: number): HTMLElement {
  const rows = rowsOf<Importance>(page, "importance");
  const features = rows.all.filter(({ model_name }) => model_name === model.model_name);
  const bars = features.slice(0, shown).map(({ feature, importance }) => ({
    label: feature,
    value: importance,
    text: share(importance, 1),
    tip: [page.descriptions?.[`${model.source_table}.${feature}`] ?? share(importance, 1)],
  }));
  const cut = features.length > shown ? `, for the top ${shown} of ${features.length}` : "";
  return card({
    title,
    about: `Each feature's share of what the model uses${cut}. Features that say the same thing split their share.`,
    data: [rows],
    empty: features.length === 0 && "The lake has no features for this model. `f1lake train` records them.",
    draw: (width) => barChart(width, title, bars, 24),
  });
}

export function confusionCard(page: Page, model: Model): HTMLElement {
  const rows = rowsOf<Confusion>(page, "confusion");
  const counts = rows.all.filter(({ model_name }) => model_name === model.model_name);
  const classes = distinct(counts.flatMap(({ actual, predicted }) => [actual, predicted])).sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const cells = [...groupBy(counts, ({ actual }) => actual)].flatMap(([actual, guesses]) => {
    const all = total(guesses.map(({ tested_rows }) => tested_rows));
    return classes.map((predicted) => {
      const count = guesses.find((guess) => guess.predicted === predicted)?.tested_rows ?? 0;
      const shade = all > 0 ? count / all : 0;
      const tip = [`Actual: ${actual}`, `Predicted: ${predicted}`, `${number(count)} of ${counted(all, "row")}`];
      return { column: predicted, row: actual, shade, text: share(shade), tip };
    });
  });
  const title = `${model.model_name}: confusion matrix`;
  return card({
    title,
    about: `What the test rows of each ${model.label} were taken for. A perfect model fills only the diagonal.`,
    data: [rows],
    empty: counts.length === 0 && "The lake has no test results for this model. `f1lake train` records them.",
    draw: (width) =>
      scroller(
        title,
        matrix(width, {
          description: title,
          cells,
          columns: classes,
          rows: classes,
          xLabel: "Predicted",
          yLabel: "Actual",
          rowHeight: classes.length > 8 ? 26 : 44,
        }),
      ),
  });
}
