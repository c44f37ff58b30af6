import { sum } from "../data/frame.js";
import { sigmoid } from "../scores.js";

/** A car's pace on the day follows a logistic distribution, and the fastest of those that finish wins. */
export interface Runner {
  readonly strength: number;
  /** The standard deviation of its pace. */
  readonly spread: number;
  readonly finishChance: number;
}

export const LOGISTIC_SPREAD = Math.PI / Math.sqrt(3);
const STEPS = 40;
/** In standard deviations. */
const REACH = 5;

/** Each runner's chance of each of the first `count` places, summed over the paces that it may have. */
export function placeChances(runners: readonly Runner[], count: number): number[][] {
  const fastest = Math.max(...runners.map(({ strength, spread }) => strength + REACH * spread));
  const slowest = Math.min(...runners.map(({ strength, spread }) => strength - REACH * spread));
  const chances = runners.map(() => new Array<number>(count).fill(0));
  const ahead = new Float64Array(count);
  let before = runners.map(() => 0);
  for (let step = 0; step <= STEPS; step++) {
    const pace = fastest - (step * (fastest - slowest)) / STEPS;
    const faster = runners.map(
      ({ strength, spread, finishChance }) => finishChance * sigmoid((LOGISTIC_SPREAD * (strength - pace)) / spread),
    );
    const beats = faster.map((chance, at) => (chance + before[at]!) / 2);
    chances.forEach((own, at) => {
      countAhead(ahead, beats, at);
      for (let place = 0; place < count; place++) own[place]! += (faster[at]! - before[at]!) * ahead[place]!;
    });
    before = faster;
  }
  // Somebody takes each place, but for the small chance that too few finish and the error of the steps.
  const taken = chances[0]!.map((_, place) => (place < runners.length ? sum(chances.map((own) => own[place]!)) : 1));
  return chances.map((own) => own.map((chance, place) => chance / Math.max(taken[place]!, MOSTLY_TAKEN)));
}

/** A place that is taken less often than this is really left empty at times, and is not scaled up to a certainty. */
const MOSTLY_TAKEN = 0.95;

/** Fills `ahead` with the chance that none, one, two and so on of the others are ahead. */
function countAhead(ahead: Float64Array, beats: readonly number[], own: number): void {
  ahead.fill(0);
  ahead[0] = 1;
  for (let other = 0; other < beats.length; other++) {
    if (other === own) continue;
    const chance = beats[other]!;
    for (let cars = ahead.length - 1; cars > 0; cars--) ahead[cars]! += chance * (ahead[cars - 1]! - ahead[cars]!);
    ahead[0]! *= 1 - chance;
  }
}
