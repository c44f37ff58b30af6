import { sum } from "../data/frame.js";
import { sigmoid } from "../scores.js";
import { meanOf, relativeCovariance } from "./beliefs.js";
import { placeChances } from "./places.js";
import { SETTINGS } from "./settings.js";
import { finishChance, type Knowledge, weekendTerms } from "./strengths.js";
import type { Weekend } from "./weekend.js";

export type Stage = "before_qualifying" | "after_qualifying";

export interface Chances {
  readonly win_probability: number;
  readonly podium_probability: number;
  readonly expected_points: number;
}

const PODIUM_PLACES = 3;

/** The rows of `gold.race_forecasts` for one stage of a weekend. */
export function forecastRace(knowledge: Knowledge, { race, entrants, points }: Weekend, stage: Stage) {
  const isAfter = stage === "after_qualifying";
  const { luck, grid } = isAfter ? SETTINGS.afterQualifying : SETTINGS.beforeQualifying;
  const terms = entrants.map((entrant) => weekendTerms(knowledge, entrant));
  const covariance = relativeCovariance(knowledge.beliefs, terms);
  const runners = entrants.map((entrant, at) => ({
    strength: meanOf(knowledge.beliefs, terms[at]!) - grid * Math.log(entrant.grid ?? entrants.length),
    spread: Math.sqrt(luck ** 2 + covariance[at]![at]!),
    finishChance: finishChance(knowledge, entrant),
  }));
  const own = placeChances(runners, Math.max(points.length, PODIUM_PLACES));
  const podiums = entrants.map((entrant, at) => (isAfter ? entrant.podium_probability! : podiumChance(own[at]!)));
  const places = isAfter ? withPodiumChances(own, podiums) : own;
  return entrants.map(({ driver_ref, driver_name, constructor_ref, constructor_name }, at) => ({
    ...race,
    stage,
    driver_ref,
    driver_name,
    constructor_ref,
    constructor_name,
    win_probability: places[at]![0]!,
    podium_probability: Math.min(podiums[at]!, 1),
    expected_points: sum(points.map((award, place) => award * places[at]![place]!)),
  }));
}

const podiumChance = (places: readonly number[]): number => sum(places.slice(0, PODIUM_PLACES));

/**
 * Makes the chances of each place agree with given chances of a podium. The places on the podium keep their
 * proportions, as do those off it, but for a factor on the odds of a win that leaves the race one winner.
 */
export function withPodiumChances(chances: readonly number[][], podiums: readonly number[]): number[][] {
  const winsAt = (shift: number): number[] =>
    chances.map(([first, second, third], at) => podiums[at]! * sigmoid(shift + Math.log(first! / (second! + third!))));
  let [low, high] = [-30, 30];
  while (high - low > 1e-9) {
    const shift = (low + high) / 2;
    if (sum(winsAt(shift)) > 1) high = shift;
    else low = shift;
  }
  return winsAt(low).map((win, at) => {
    const [, second = 0, third = 0, ...lower] = chances[at]!;
    const onPodium = (podiums[at]! - win) / (second + third || 1);
    const offPodium = (1 - podiums[at]!) / Math.max(1 - podiumChance(chances[at]!), sum(lower), Number.EPSILON);
    return [win, second * onPodium, third * onPodium, ...lower.map((chance) => chance * offPodium)];
  });
}
