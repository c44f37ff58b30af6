import { meanOf, relativeCovariance } from "./beliefs.js";
import { type Part, SETTINGS } from "./settings.js";
import { finishChance, type Knowledge, lastingTerms } from "./strengths.js";
import type { Entrant, Weekend } from "./weekend.js";

/** All that it takes to simulate the rest of a season. */
export interface TitleRace extends Pick<Weekend, "race" | "standings" | "offers"> {
  readonly isAfterSprint: boolean;
  /** The strongest first, which leaves little to sort in each simulated race. */
  readonly field: readonly {
    readonly driver: string;
    readonly constructor: string | null;
    readonly strength: number;
    readonly finishChance: number;
  }[];
  /** Of the field's mean strengths over the races that are left. */
  readonly covariance: readonly (readonly number[])[];
  readonly luck: number;
}

export function titleRaceAfter(knowledge: Knowledge, weekend: Weekend, previous: Weekend | undefined): TitleRace {
  const { race, standings, offers } = weekend;
  const { driver, car, form } = SETTINGS.parts;
  const strengthOf = (entrant: Entrant): number => meanOf(knowledge.beliefs, lastingTerms(knowledge, entrant));
  const entrants = regulars(weekend.entrants, previous?.entrants ?? []).sort((a, b) => strengthOf(b) - strengthOf(a));
  const terms = entrants.map((entrant) => lastingTerms(knowledge, entrant));
  // The mean of a random walk varies a third as much as its end.
  const steps = offers.filter(({ isGrandPrix }) => isGrandPrix).length / 3;
  const driftOf = (one: Entrant, other: Entrant): number =>
    steps * ((one.lineage === other.lineage ? stepOf(car) : 0) + (one === other ? stepOf(driver) : 0));
  return {
    race,
    standings,
    offers,
    isAfterSprint: !weekend.hasResult,
    field: entrants.map((entrant) => ({
      driver: entrant.driver_ref,
      constructor: entrant.constructor_ref,
      strength: strengthOf(entrant),
      finishChance: finishChance(knowledge, entrant),
    })),
    covariance: relativeCovariance(knowledge.beliefs, terms).map((row, at) =>
      row.map((value, other) => value + driftOf(entrants[at]!, entrants[other]!)),
    ),
    luck: Math.hypot(SETTINGS.beforeQualifying.luck, form.spread),
  };
}

/** The variance that one race adds to a part. */
function stepOf({ spread, keptPerRace }: Part): number {
  return (1 - keptPerRace ** 2) * spread ** 2;
}

/** A driver who has missed only the latest race is expected back, in place of the team's stand-in if it had one. */
export function regulars(latest: readonly Entrant[], previous: readonly Entrant[]): Entrant[] {
  const isIn = (field: readonly Entrant[], { driver_ref }: Entrant): boolean =>
    field.some((each) => each.driver_ref === driver_ref);
  const field = [...latest];
  for (const absent of previous.filter((each) => !isIn(latest, each))) {
    const standIn = field.findIndex((each) => each.lineage === absent.lineage && !isIn(previous, each));
    field[standIn < 0 ? field.length : standIn] = absent;
  }
  return field;
}
