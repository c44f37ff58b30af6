import { LakeError, TryLaterError } from "../../common/errors.js";
import { podiumBacktest } from "../../gold/models/podium_backtest.js";
import { podiumPredictions } from "../../gold/models/podium_predictions.js";
import type { Saved } from "../results/store.js";
import type { Tables } from "../results/tables.js";
import { FIRST_BACKTEST_SEASON } from "./backtest.js";
import { findRace, type Race, type RaceChoice, readCalendar, titleOf } from "./find-race.js";
import { type Forecast, lastDaySeen, type PodiumModel, SAME_RACE_DAYS } from "./podium-model.js";
import { loadPodium } from "./predictions.js";

export interface RaceForecast {
  readonly race: Race;
  /** Which model made it, as a sentence. */
  readonly source: string;
  /** The likeliest first. */
  readonly forecasts: readonly Forecast[];
}

export async function requirePodium(tables: Tables): Promise<Saved<PodiumModel>> {
  const saved = await loadPodium(tables);
  if (!saved) throw new LakeError("There is no podium model yet. Make one with `f1lake train`.");
  return saved;
}

/** Looks up a race's stored forecast: the saved model's if the race came after its training, or else the backtest's. */
export async function predictRace(tables: Tables, choice: RaceChoice): Promise<RaceForecast> {
  const saved = await requirePodium(tables);
  const race = findRace(await readCalendar(tables), choice);
  const { learnedThrough } = saved.fitted;
  const isLater = race.race_date > lastDaySeen(saved.fitted);
  if (!race.has_grid) {
    if (!isLater) throw new LakeError(`The lake has no entrants for the ${titleOf(race)}. Name another race.`);
    throw new TryLaterError(
      `Qualifying for the ${titleOf(race)} has not happened, or has not reached the lake, and the model needs the grid. ` +
        "Run `f1lake run` after qualifying, add --before-qualifying, or name a past race with --race.",
    );
  }
  // Matched by date, because a race's id changes when the history catches up with OpenF1.
  const forecasts = await tables.db.rows<Forecast>(
    `select ${Object.keys(podiumBacktest.columns)}
    from (${await tables.select((isLater ? podiumPredictions : podiumBacktest).name)})
    where abs(race_date - $1::date) <= ${SAME_RACE_DAYS} order by probability desc, driver_id`,
    [race.race_date],
  );
  if (forecasts.length === 0) {
    throw new LakeError(
      isLater
        ? `There are no predictions for the ${titleOf(race)}. Run \`f1lake train\` again.`
        : `The ${titleOf(race)} is not in the backtest, and the saved model learned from later races, so it cannot be scored fairly. ` +
            `\`f1lake train\` backtests from ${FIRST_BACKTEST_SEASON}, or from the lake's second season.`,
    );
  }
  const source = isLater
    ? `From the model that learned from races up to ${learnedThrough} (release ${saved.release}).`
    : `From the backtest: a model that saw only seasons before ${race.season}.`;
  return { race, source, forecasts };
}
