import { allRows, type Dataset, type Rows, rowsWhere, sum } from "../data/frame.js";
import { type Predictor, predict, trainerFor } from "../predictor.js";
import { sigmoid } from "../scores.js";
import type { Entrant, Field } from "./entrants.js";

export interface PodiumModel {
  /** Their log odds are averaged. */
  readonly members: readonly Predictor[];
  readonly baseline: Predictor;
  /** The day of the last race it learned from. It must not score that race or an earlier one. */
  readonly learnedThrough: string;
}

export interface Forecast extends Entrant {
  readonly probability: number;
  readonly baseline_probability: number;
}

/** Every setting below was chosen on backtests of seasons up to this one. Later seasons are the honest test. */
export const LAST_TUNING_SEASON = 2021;
// Further features, and other values of these settings, each moved log loss by 0.001 or less.
export const TRAINING_SEASONS = 25;
export const HALF_LIFE_SEASONS = 8;
export const LOGISTIC = { regularisation: 0.005, iterations: 30 };
export const BOOSTING = { trees: 70, depth: 2, learningRate: 0.13, featureShare: 0.16, minLeaf: 2, regularisation: 10 };
/** The members judge each car alone. Told that exactly three succeed, the field's odds should spread a little more. */
const SHARPENING = 1.05;
const PODIUM_PLACES = 3;
const GRID_INPUTS = ["grid_position", "ln(grid_position)"];

/** The sources can date a night race a day apart, and no two races are this close. */
export const SAME_RACE_DAYS = 2;

/** Only races after this day are new to the model, however a source later dates the last one it learned from. */
export function lastDaySeen({ learnedThrough }: PodiumModel): string {
  return new Date(Date.parse(learnedThrough) + SAME_RACE_DAYS * 86_400_000).toISOString().slice(0, 10);
}

/** The labelled rows of `lastSeason` and the seasons before it, the more recent counting for more. */
export function trainingSet({ entrants, columns }: Field, lastSeason: number): { data: Dataset; rows: Rows } {
  const rows = rowsWhere(allRows(entrants.length), (row) => {
    const { season, top_3 } = entrants[row]!;
    return top_3 !== null && season <= lastSeason && season > lastSeason - TRAINING_SEASONS;
  });
  const data = {
    features: columns,
    classes: ["false", "true"],
    labels: Uint8Array.from(entrants, ({ top_3 }) => Number(top_3)),
    weights: Float32Array.from(entrants, ({ season }) => 0.5 ** ((lastSeason - season) / HALF_LIFE_SEASONS)),
  };
  return { data, rows };
}

export function fitPodium(field: Field, lastSeason: number): PodiumModel {
  const { data, rows } = trainingSet(field, lastSeason);
  const only = (keep: (name: string) => boolean): Dataset => ({
    ...data,
    features: data.features.filter(({ name }) => keep(name)),
  });
  const logistic = { algorithm: "logistic", scaling: "standard" } as const;
  return {
    members: [
      trainerFor(data, rows, logistic)(LOGISTIC),
      trainerFor(
        only((name) => !name.startsWith("ln(")),
        rows,
        { algorithm: "boosting" },
      )(BOOSTING),
    ],
    baseline: trainerFor(
      only((name) => GRID_INPUTS.includes(name)),
      rows,
      logistic,
    )(),
    learnedThrough: field.entrants[rows.at(-1)!]!.race_date,
  };
}

/** Scores whole races that came after everything the model learned from. */
export function forecast(model: PodiumModel, { entrants, columns }: Field, rows: Rows): Forecast[] {
  const chosen = Array.from(rows, (row) => entrants[row]!);
  const seen = chosen.find(({ race_date }) => race_date <= model.learnedThrough);
  if (seen) throw new Error(`The model has already learned from the time of the ${seen.season} ${seen.race_name}.`);
  const probabilities = (members: readonly Predictor[], sharpening: number): number[] => {
    const predicted = members.map((member) => predict(member, columns, rows));
    const scores = chosen.map(
      (_, at) => (sharpening * sum(predicted.map((each) => logOdds(each[2 * at + 1]!)))) / members.length,
    );
    const starts = chosen.flatMap(({ race_id }, at) => (race_id === chosen[at - 1]?.race_id ? [] : [at]));
    return starts.flatMap((start, race) => addingUpToThree(scores.slice(start, starts[race + 1])));
  };
  const [ours, baseline] = [probabilities(model.members, SHARPENING), probabilities([model.baseline], 1)];
  return chosen.map((entrant, at) => ({ ...entrant, probability: ours[at]!, baseline_probability: baseline[at]! }));
}

/** Shifts one race's log odds by the same amount until the probabilities add up to three. None can pass one. */
export function addingUpToThree(scores: readonly number[]): number[] {
  if (scores.length <= PODIUM_PLACES) return scores.map(() => 1);
  let [low, high] = [-100, 100];
  while (high - low > 1e-11) {
    const shift = (low + high) / 2;
    if (sum(scores.map((score) => sigmoid(score + shift))) > PODIUM_PLACES) high = shift;
    else low = shift;
  }
  return scores.map((score) => sigmoid(score + low));
}

function logOdds(probability: number): number {
  return Math.max(-30, Math.min(30, Math.log(probability / (1 - probability))));
}
