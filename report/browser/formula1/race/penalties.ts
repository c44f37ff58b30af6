export interface Penalty {
  readonly driver_number: number;
  readonly lap_number: number | null;
  readonly kind: string;
  readonly penalty_s: number | null;
  readonly reason: string | null;
  readonly outcome: string | null;
  readonly served_lap: number | null;
  readonly is_doubtful: boolean;
}

const NAMES: Readonly<Record<string, string>> = {
  drive_through: "drive-through",
  stop_go: "stop-and-go",
  disqualification: "disqualification",
  grid: "grid penalty",
};

export function penaltyName({ kind, penalty_s }: Penalty): string {
  return `${penalty_s === null ? "" : `${penalty_s}\u00a0s `}${NAMES[kind] ?? "penalty"}`;
}

export function outcomeOf({ outcome, served_lap }: Penalty): string | null {
  if (outcome === "served" && served_lap !== null) return `served on lap ${served_lap}`;
  return outcome === "added" ? "added to the race time" : outcome;
}

export function penaltyDoubt({ is_doubtful }: Penalty): string | false {
  return is_doubtful && "The result does not bear this penalty out. It may have been withdrawn, or served unseen.";
}
