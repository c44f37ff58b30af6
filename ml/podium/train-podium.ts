import { LakeError } from "../../common/errors.js";
import { podiumFeatures } from "../../gold/features/podium_features.js";
import { podiumBacktest } from "../../gold/models/podium_backtest.js";
import { correlationReport } from "../data/correlation.js";
import type { Predictor } from "../predictor.js";
import { classRows, featureRows, type ModelRows, metricsRow } from "../results/model-rows.js";
import { saveModels } from "../results/store.js";
import type { WritableTables } from "../results/tables.js";
import { describeSettings } from "../settings.js";
import { backtest, FIRST_SEASON_NEEDED, measureForecasts, scopesOf } from "./backtest.js";
import { loadField } from "./entrants.js";
import { importanceByFeature, sharesFilledFromGrid } from "./importance.js";
import { BOOSTING, fitPodium, HALF_LIFE_SEASONS, LOGISTIC, TRAINING_SEASONS, trainingSet } from "./podium-model.js";
import { PODIUM } from "./predictions.js";

const METHOD =
  `Learns from the last ${TRAINING_SEASONS} seasons, with weights that halve every ${HALF_LIFE_SEASONS}. ` +
  "Each race's probabilities are shifted to add up to three. Tested season by season on earlier seasons only.";

/** Backtests, fits the final model on everything, and saves both. Returns the model's rows and the baseline's. */
export async function trainPodium(tables: WritableTables): Promise<[ModelRows, ModelRows]> {
  const field = await loadField(tables, `season >= ${FIRST_SEASON_NEEDED} and top_3 is not null`);
  const lastSeason = field.entrants.at(-1)?.season;
  if (lastSeason === undefined || new Set(field.entrants.map(({ top_3 }) => top_3)).size < 2) {
    throw new LakeError(
      `${podiumFeatures.name} holds no race results since ${FIRST_SEASON_NEEDED} to learn from. ` +
        "Load the history with `f1lake run` or `f1lake import`.",
    );
  }
  const forecasts = await backtest(field);
  const started = performance.now();
  const model = fitPodium(field, lastSeason);
  const seconds = Number(((performance.now() - started) / 1000).toFixed(2));
  const { data, rows } = trainingSet(field, lastSeason);

  const filledShares = await sharesFilledFromGrid(tables, lastSeason);

  const judged = (
    members: readonly Predictor[],
    column: "probability" | "baseline_probability",
  ): Omit<ModelRows, "name" | "model" | "fitted"> => {
    const importance = importanceByFeature(members, filledShares);
    const features = data.features.filter(({ name }) => importance.has(name));
    return {
      metrics: scopesOf(forecasts).map((scope) =>
        metricsRow(scope.name, measureForecasts(scope.forecasts, column), scope.season),
      ),
      ...(forecasts.length > 0
        ? classRows(measureForecasts(forecasts, column), data.classes)
        : { classes: [], confusion: [] }),
      features: featureRows(correlationReport({ ...data, features }, rows), importance),
      search: [],
    };
  };
  const common = {
    source_table: podiumFeatures.name,
    label: "top_3",
    classes: data.classes,
    method: METHOD,
    training_rows: rows.length,
    tree_text: null,
  };
  const results: [ModelRows, ModelRows] = [
    {
      name: PODIUM,
      model: {
        ...common,
        description: "Who reaches the podium, from what is known before the start.",
        algorithm: "logistic and boosting",
        settings: `${describeSettings(LOGISTIC)}; ${describeSettings(BOOSTING)}`,
        training_s: seconds,
      },
      ...judged(model.members, "probability"),
      fitted: model,
    },
    {
      name: `${PODIUM}_baseline`,
      model: {
        ...common,
        description: "The same from the grid alone: the figure to beat.",
        algorithm: "logistic",
        settings: "",
        training_s: null,
      },
      ...judged([model.baseline], "baseline_probability"),
      fitted: model.baseline,
    },
  ];
  await tables.write(podiumBacktest, forecasts);
  await saveModels(tables, results);
  return results;
}
