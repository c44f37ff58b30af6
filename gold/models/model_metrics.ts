import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME, TESTED_ROWS } from "./dictionary.js";

export const modelMetrics = defineWrittenTable({
  name: "gold.model_metrics",
  description: "How well each model does on rows it did not learn from.",
  grain: "model and set of test rows",
  key: ["model_name", "scope"],
  caveats: [
    "With classes as uneven as podium and no podium, accuracy flatters: compare it with `majority_share`.",
    "A classifier has the figures up to `majority_share`, and a model of a number those after it.",
  ],
  columns: {
    ...MODEL_NAME,
    scope: column.text("`test` for all the test rows. A backtest also has each season (2024) and spans (2022-2026)."),
    season: column.integer("The season, when the scope is a single one."),
    ...TESTED_ROWS,
    accuracy: column.double("Share of rows whose most probable class is right."),
    weighted_precision: column.double("Mean of the classes' precision, weighted by their rows."),
    weighted_recall: column.double("Mean of the classes' recall, weighted by their rows."),
    weighted_f1: column.double("Mean of the classes' F1, weighted by their rows."),
    roc_auc: column.double(
      "Area under the ROC curve; with more than two classes, weighted as the others. Chance is 0.5.",
    ),
    log_loss: column.double(
      "Mean of minus the natural logarithm of the probability given to the truth. Lower is better.",
    ),
    huberty_index: column.double(
      "(accuracy − chance) / (1 − chance), where chance is the sum of squared class shares.",
    ),
    majority_share: column.double("Accuracy of always naming the largest class."),
    mae: column.double("Mean absolute error, in the label's unit."),
    rmse: column.double("Root mean squared error, in the label's unit."),
    baseline: column.text(
      "The best guess without a model, by MAE on the training rows: the label's median, or one feature as it stands.",
    ),
    baseline_mae: column.double("The baseline's mean absolute error on the same test rows."),
    baseline_rmse: column.double("The baseline's root mean squared error on the same test rows."),
  },
});
