import type { TableShape } from "../../schemas/declare/table.js";
import { fittedModels } from "./fitted_models.js";
import { modelClasses } from "./model_classes.js";
import { modelConfusion } from "./model_confusion.js";
import { modelFeatures } from "./model_features.js";
import { modelMetrics } from "./model_metrics.js";
import { modelSearch } from "./model_search.js";
import { models } from "./models.js";

/** What `f1lake train` writes in the lake of any pipeline. */
export const MODEL_TABLES: readonly TableShape[] = [
  models,
  modelMetrics,
  modelClasses,
  modelConfusion,
  modelFeatures,
  modelSearch,
  fittedModels,
];
