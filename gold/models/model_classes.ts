import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME, TESTED_ROWS } from "./dictionary.js";

export const modelClasses = defineWrittenTable({
  name: "gold.model_classes",
  description: "How well each model finds each class, on its test rows.",
  grain: "model and class",
  key: ["model_name", "class"],
  columns: {
    ...MODEL_NAME,
    class: column.text("A value of the label."),
    ...TESTED_ROWS,
    class_precision: column.double("Share of the predictions of this class that are right. Zero if there are none."),
    class_recall: column.double("Share of this class's rows that are found."),
    class_f1: column.double("Harmonic mean of precision and recall."),
    class_roc_auc: column.double("Area under the ROC curve for this class against the rest."),
    threshold: column.double(
      "The probability from which the class is named about as often as it occurred in training. Null unless it is under a fifth of those rows, and for the built-in models.",
    ),
    threshold_precision: column.double("Share of the rows at or above the threshold that are of this class."),
    threshold_recall: column.double("Share of this class's rows that are at or above the threshold."),
  },
});
