import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME, TESTED_ROWS } from "./dictionary.js";

export const modelConfusion = defineWrittenTable({
  name: "gold.model_confusion",
  description: "Each model's confusion matrix, on its test rows.",
  grain: "model, actual class and predicted class",
  key: ["model_name", "actual", "predicted"],
  columns: {
    ...MODEL_NAME,
    actual: column.text("The true class."),
    predicted: column.text("The most probable class."),
    ...TESTED_ROWS,
  },
});
