import { literal } from "../../common/sql-text.js";
import { podiumFeatures } from "../../gold/features/podium_features.js";
import { ENTRANT_REFS, podiumBacktest } from "../../gold/models/podium_backtest.js";
import { podiumPredictions } from "../../gold/models/podium_predictions.js";
import { allRows } from "../data/frame.js";
import { loadModel, type Saved, StaleModelError } from "../results/store.js";
import type { Tables, WritableTables } from "../results/tables.js";
import { INPUTS, loadField } from "./entrants.js";
import { type Forecast, forecast, lastDaySeen, type PodiumModel } from "./podium-model.js";

export const PODIUM = "podium";

/** The saved podium model, if there is one. Throws a `StaleModelError` if it can no longer be used. */
export async function loadPodium(tables: Tables): Promise<Saved<PodiumModel> | undefined> {
  const saved = await loadModel<PodiumModel>(tables, PODIUM);
  const needed = saved?.fitted.members.flatMap(({ inputs }) => inputs.map(({ name }) => name)) ?? [];
  const gone = [...new Set(needed)].filter((name) => !INPUTS.some((input) => input.name === name));
  if (gone.length === 0) return saved;
  throw new StaleModelError(
    `The saved podium model uses ${gone.join(", ")}, which ${podiumFeatures.name} no longer has. Run \`f1lake train\` again.`,
  );
}

/** Writes the saved model's forecast of every race after those it learned from. A stale model leaves none. */
export async function refreshPredictions(tables: WritableTables, warn: (message: string) => void): Promise<void> {
  let rows: (Forecast & { learned_from_release: number })[] = [];
  try {
    const saved = await loadPodium(tables);
    if (saved) {
      const field = await loadField(tables, `race_date > ${literal(lastDaySeen(saved.fitted))}`);
      const forecasts = forecast(saved.fitted, field, allRows(field.entrants.length));
      rows = forecasts.map((each) => ({ ...each, learned_from_release: saved.release }));
    }
  } catch (error) {
    // New data must still be published.
    if (!(error instanceof StaleModelError)) throw error;
    warn(`No podium predictions: ${error.message}`);
  }
  if (rows.length > 0 || tables.rowCount(podiumPredictions.name) > 0) await tables.write(podiumPredictions, rows);
}

/** The backtest stands as of its training, but its refs and names follow the features, so that it still joins to Gold. */
export async function refreshBacktestRefs(tables: WritableTables): Promise<void> {
  if (tables.rowCount(podiumBacktest.name) === 0) return;
  const refs = Object.keys(ENTRANT_REFS).map((name) => `coalesce(features.${name}, backtest.${name}) as ${name}`);
  await tables.write(
    podiumBacktest,
    `select backtest.* replace (${refs.join(", ")})
    from (${await tables.select(podiumBacktest.name)}) as backtest
    left join (${await tables.select(podiumFeatures.name)}) as features using (race_id, driver_id)`,
  );
}
