export interface Entrant {
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly constructor_name: string | null;
  /** A renamed team keeps its car. */
  readonly lineage: string;
  /** Places in the first, second and third practice, for those held before qualifying. */
  readonly practice: readonly (number | null)[];
  readonly qualifying: number | null;
  readonly grid: number | null;
  /** Null for a car that was not classified. */
  readonly position: number | null;
  readonly is_start: boolean;
  /** The podium model's, if it has scored the race. */
  readonly podium_probability: number | null;
}

export type Championship = "driver" | "constructor";

export interface Standing {
  readonly championship: Championship;
  readonly competitor_ref: string;
  readonly name: string | null;
  readonly points: number;
  readonly wins: number;
  readonly can_win_title: boolean;
  readonly has_clinched_title: boolean;
}

/** A Grand Prix or a sprint that is still to come. */
export interface Offer {
  readonly points: readonly number[];
  readonly fastestLapPoints: number;
  readonly isGrandPrix: boolean;
}

export interface Weekend {
  readonly race: {
    readonly season: number;
    readonly round: number;
    readonly race_ref: string;
    readonly circuit_ref: string | null;
    readonly race_date: string;
    readonly race_name: string | null;
  };
  readonly hasResult: boolean;
  readonly entrants: readonly Entrant[];
  /** The Grand Prix's points for each place. */
  readonly points: readonly number[];
  /** After this round, best first. Empty where the points or the rest of the calendar are not known. */
  readonly standings: readonly Standing[];
  /** What the season has left after those standings. */
  readonly offers: readonly Offer[];
}
