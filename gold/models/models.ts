import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME, MODEL_RELEASE } from "./dictionary.js";

export const models = defineWrittenTable({
  name: "gold.models",
  description: "The models that `f1lake train` has fitted, and how.",
  grain: "model",
  key: ["model_name"],
  columns: {
    ...MODEL_NAME,
    description: column.text("What the model is for."),
    source_table: column.text("The table it learned from."),
    label: column.text("The column it predicts."),
    classes: column.textList("The label's values. Empty for a model that predicts a number."),
    algorithm: column.text("logistic, linear, svm, tree, forest or boosting."),
    settings: column.text("The algorithm's settings, as name=value pairs."),
    method: column.text("How rows were split, balanced and searched, in words."),
    training_rows: column.bigint("Rows it learned from, before any oversampling."),
    training_s: column.double("Time taken to select features, search and fit."),
    ...MODEL_RELEASE,
    tree_text: column.text("A decision tree's rules. Null for other algorithms."),
  },
});
