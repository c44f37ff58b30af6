import { podiumFeatures } from "../../gold/features/podium_features.js";
import { driverRatings } from "../../gold/models/driver_ratings.js";
import { fittedModels } from "../../gold/models/fitted_models.js";
import { MODEL_TABLES } from "../../gold/models/index.js";
import { podiumBacktest } from "../../gold/models/podium_backtest.js";
import { podiumPredictions } from "../../gold/models/podium_predictions.js";
import { raceForecasts } from "../../gold/models/race_forecasts.js";
import { titleOdds } from "../../gold/models/title_odds.js";
import type { Pipeline, Workspace } from "../define/pipeline.js";

const PODIUM = "podium";
const FORECAST_TABLES = [driverRatings, raceForecasts, titleOdds];
const FORECAST_INPUTS = [
  "silver.race_entries",
  "silver.race_calendar",
  "silver.scoring_rules",
  "silver.session_entries",
  "gold.driver_championship",
  "gold.constructor_championship",
  podiumPredictions.name,
  fittedModels.name,
];

export const WRITTEN_TABLES = [...MODEL_TABLES, podiumBacktest, podiumPredictions, ...FORECAST_TABLES];

export const MODELLING: Pick<Pipeline, "writtenTables" | "builtInModels" | "beforePublish"> = {
  writtenTables: WRITTEN_TABLES,
  builtInModels: {
    names: [PODIUM, `${PODIUM}_baseline`],
    load: async () => (await import("../../ml/podium/index.js")).podiumModels,
  },

  async beforePublish(workspace) {
    await keepPodiumCurrent(workspace);
    await keepForecastsCurrent(workspace);
  },
};

async function keepPodiumCurrent(workspace: Workspace): Promise<void> {
  const [hasModels, hasPredictions] = [fittedModels, podiumPredictions].map(({ name }) => workspace.rowCount(name) > 0);
  const isAffected = [podiumFeatures, fittedModels].some(({ name }) => workspace.changed.has(name));
  if (!isAffected || !(hasModels || hasPredictions)) return;
  const { refreshBacktestRefs, refreshPredictions } = await import("../../ml/podium/predictions.js");
  if (workspace.changed.has(podiumFeatures.name)) await refreshBacktestRefs(workspace);
  await refreshPredictions(workspace, (message) => workspace.log.warn(message));
}

/** They start when the podium model is first trained. A table that has given its name up, or is new, is empty. */
async function keepForecastsCurrent(workspace: Workspace): Promise<void> {
  const { db, changed, rowCount, select } = workspace;
  const isAffected =
    FORECAST_INPUTS.some((name) => changed.has(name)) || FORECAST_TABLES.some(({ name }) => rowCount(name) === 0);
  const hasRaces = rowCount("silver.race_entries") + rowCount(driverRatings.name) > 0;
  if (!isAffected || !hasRaces || rowCount(fittedModels.name) === 0) return;
  const trained = await db.rows(`select 1 from (${await select(fittedModels.name)}) where model_name = $1`, [PODIUM]);
  if (trained.length > 0) await (await import("../../ml/finishing-order/refresh.js")).refreshForecasts(workspace);
}
