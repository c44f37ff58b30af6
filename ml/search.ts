import { type Dataset, labelsOf, sum } from "./data/frame.js";
import type { Split } from "./data/split.js";
import { measure } from "./metrics.js";
import { type Method, predict, trainerFor } from "./predictor.js";
import { errorsOf } from "./regression-metrics.js";
import { type Grid, isRegressionScore, type Score, type Settings } from "./settings.js";

export interface Trial {
  readonly settings: Settings;
  /** The mean over the folds where the score is defined. */
  readonly score: number | null;
}

/** Every combination of the grid's values, on top of the fixed settings. */
export function combinations(grid: Grid, fixed: Settings = {}): Settings[] {
  // Rising numbers of trees come one after another, so that each model can be grown from the last.
  const { trees, ...others } = grid;
  return Object.entries({ ...others, ...(trees && { trees: trees.toSorted((a, b) => a - b) }) }).reduce<Settings[]>(
    (partial, [name, values]) => partial.flatMap((settings) => values.map((value) => ({ ...settings, [name]: value }))),
    [fixed],
  );
}

/** Tries each candidate on each fold, encoding and balancing inside the fold. Best first; a tie goes to the earlier. */
export function gridSearch(
  data: Dataset,
  folds: readonly Split[],
  method: Method,
  candidates: readonly Settings[],
  score: Score,
): Trial[] {
  const byFold = folds.map(({ train, test }) => {
    const fit = trainerFor(data, train, method);
    const labels = labelsOf(data, test);
    return candidates.map((settings) => {
      const outputs = predict(fit(settings), data.features, test);
      return isRegressionScore(score) ? errorsOf(data.values!, test, outputs)[score] : measure(labels, outputs)[score];
    });
  });
  const trials = candidates.map((settings, at) => {
    const scores = byFold.flatMap((fold) => fold[at] ?? []);
    return { settings, score: scores.length > 0 ? sum(scores) / scores.length : null };
  });
  const isLoss = score === "log_loss" || isRegressionScore(score);
  return trials.sort((a, b) => ((a.score ?? 0) - (b.score ?? 0)) * (isLoss ? 1 : -1));
}
