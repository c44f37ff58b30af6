import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME, MODEL_RELEASE } from "./dictionary.js";

export const fittedModels = defineWrittenTable({
  name: "gold.fitted_models",
  description: "Each model's encoding and weights or trees, which `f1lake predict` reads.",
  grain: "model",
  key: ["model_name"],
  caveats: ["The row `finishing-order` is where the race forecasts and ratings have got to, and changes with them."],
  // One large forest should not slow the reading of another model.
  partitionBy: "model_name",
  columns: {
    ...MODEL_NAME,
    ...MODEL_RELEASE,
    format_version: column.integer("Version of the layout of `model_json`."),
    model_json: column.text("The model as JSON. It can run to megabytes."),
  },
});
