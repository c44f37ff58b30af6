/** One part of an entrant's strength. It wanders about zero, and forgets a share of itself in each step of time. */
export interface Part {
  /** Its standard deviation in the long run. */
  readonly spread: number;
  readonly keptPerRace: number;
  readonly keptPerWinter: number;
  readonly newcomer: { readonly mean: number; readonly spread: number };
}

/** Chosen on the seasons to 2021. All are in the unit of `scoreOfPlace`. */
export const SETTINGS = {
  parts: {
    driver: { spread: 0.28, keptPerRace: 0.998, keptPerWinter: 0.98, newcomer: { mean: -0.15, spread: 0.2 } },
    car: { spread: 0.6, keptPerRace: 0.9965, keptPerWinter: 0.65, newcomer: { mean: -0.6, spread: 0.6 } },
    /** How the car suits this weekend's circuit. */
    form: { spread: 0.32, keptPerRace: 0.2, keptPerWinter: 0, newcomer: { mean: 0, spread: 0.32 } },
  } satisfies Record<string, Part>,
  /** How far one session's order strays from the strengths. */
  noise: { practice: 0.8, qualifying: 0.63, race: 0.25 },
  /** Places are further apart at the front than at the back, by this ratio. */
  backOfField: 0.88,
  /** How little is learned from a surprise. A bad one is more often an accident than a good one is. */
  doubt: { worse: 0.84, better: 0.06 },
  /** A team's share of retirements starts as the field's, with the weight of so many entries. */
  retirements: { fieldEntries: 17, keptPerRace: 0.978 },
  /** The standard deviation of a race day, and what the logarithm of the grid slot costs. */
  beforeQualifying: { luck: 0.19, grid: 0 },
  afterQualifying: { luck: 0.5, grid: 0.4 },
};

export const FIRST_FORECAST_SEASON = 2000;
/** With fewer results than this, there is no forecast. */
export const RACES_NEEDED = 5;
