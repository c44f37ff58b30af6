import { shares, sum } from "../data/frame.js";
import { relativeCovariance } from "./beliefs.js";
import { type Knowledge, termOf } from "./strengths.js";
import type { Entrant, Weekend } from "./weekend.js";

/** The rows of `gold.driver_ratings`, from what is known after the last of a season's `races` so far. */
export function rateSeason(knowledge: Knowledge, races: readonly Weekend[]) {
  const startsByDriver = new Map<string, Entrant[]>();
  for (const start of races.flatMap(({ entrants }) => entrants.filter(({ is_start }) => is_start))) {
    startsByDriver.set(start.driver_ref, [...(startsByDriver.get(start.driver_ref) ?? []), start]);
  }
  const starts = [...startsByDriver.values()];
  const seats = starts.map(usualSeat);
  const weights = shares(starts.map(({ length }) => length));
  const rate = (terms: readonly number[]): { value: number; error: number }[] => {
    const means = terms.map((term) => knowledge.beliefs.means[term]!);
    const average = sum(means.map((mean, at) => mean * weights[at]!));
    const sums = terms.map((term) => [term]);
    return relativeCovariance(knowledge.beliefs, sums, weights).map((row, at) => ({
      value: rounded(means[at]! - average),
      error: rounded(Math.sqrt(Math.max(row[at]!, 0))),
    }));
  };
  const drivers = rate(seats.map(({ driver_ref }) => termOf(knowledge, "driver", driver_ref)));
  const cars = rate(seats.map(({ lineage }) => termOf(knowledge, "car", lineage)));
  return seats.map(({ driver_ref, driver_name, constructor_ref, constructor_name }, at) => ({
    season: knowledge.season,
    driver_ref,
    driver_name,
    rating: drivers[at]!.value,
    rating_error: drivers[at]!.error,
    starts: starts[at]!.length,
    constructor_ref,
    constructor_name,
    car_rating: cars[at]!.value,
    car_rating_error: cars[at]!.error,
  }));
}

/** The last start with the team that the driver started most races for, or with the later of two. */
function usualSeat(starts: readonly Entrant[]): Entrant {
  const countOf = ({ lineage }: Entrant): number => starts.filter((start) => start.lineage === lineage).length;
  return starts.reduce((usual, start) => (countOf(start) >= countOf(usual) ? start : usual));
}

const rounded = (value: number): number => Number(value.toFixed(3));
