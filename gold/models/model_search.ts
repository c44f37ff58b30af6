import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME } from "./dictionary.js";
import { models } from "./models.js";

export const modelSearch = defineWrittenTable({
  name: "gold.model_search",
  description: "The settings that each grid search tried, by cross-validation within the training rows.",
  grain: "model and combination of settings",
  key: ["model_name", "search_rank"],
  columns: {
    ...MODEL_NAME,
    search_rank: column.integer("1 for the settings that were chosen."),
    ...columnsOf(models.columns, "settings"),
    metric: column.text("What was compared: accuracy, f1, roc_auc, log_loss, mae or rmse."),
    mean_score: column.double("Its mean over the folds."),
  },
});
