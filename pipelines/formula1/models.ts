import { podiumFeatures } from "../../gold/features/podium_features.js";
import { fittedModels } from "../../gold/models/fitted_models.js";
import { MODEL_TABLES } from "../../gold/models/index.js";
import { podiumBacktest } from "../../gold/models/podium_backtest.js";
import { podiumPredictions } from "../../gold/models/podium_predictions.js";
import type { Pipeline } from "../define/pipeline.js";

export const MODELLING: Pick<Pipeline, "writtenTables" | "builtInModels" | "beforePublish"> = {
  writtenTables: [...MODEL_TABLES, podiumBacktest, podiumPredictions],
  builtInModels: {
    names: ["podium", "podium_baseline"],
    load: async () => (await import("../../ml/podium/index.js")).podiumModels,
  },

  async beforePublish(workspace) {
    const [hasModels, hasPredictions] = [fittedModels, podiumPredictions].map(
      ({ name }) => workspace.rowCount(name) > 0,
    );
    const isAffected = [podiumFeatures, fittedModels].some(({ name }) => workspace.changed.has(name));
    if (!isAffected || !(hasModels || hasPredictions)) return;
    const { refreshBacktestRefs, refreshPredictions } = await import("../../ml/podium/predictions.js");
    if (workspace.changed.has(podiumFeatures.name)) await refreshBacktestRefs(workspace);
    await refreshPredictions(workspace, (message) => workspace.log.warn(message));
  },
};
