import type { Settings } from "../options.js";
import { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import type { Placing } from "./outcome.js";

export interface GridSlot {
  readonly entrant: Entrant;
  readonly qualifyingMs: number | null;
  readonly fromPitLane: boolean;
}

/** The qualifying order, after an occasional five-place penalty or start from the pit lane. */
export function gridFrom({ seed }: Settings, qualifying: Session, placings: readonly Placing[]): GridSlot[] {
  const grid = placings.map(({ entrant, bestMs }) => ({
    entrant,
    qualifyingMs: bestMs.at(-1) ?? null,
    fromPitLane: false,
  }));
  if (qualifying.name !== "Qualifying") return grid;
  const random = new Random(seed, "grid", qualifying.key);
  const { round } = qualifying.meeting;
  if (round % 3 === 0) {
    const penalised = random.int(0, grid.length - 1);
    grid.splice(penalised + 5, 0, ...grid.splice(penalised, 1));
  }
  if (round % 5 === 4) {
    const rebuilt = grid.splice(random.int(Math.floor(grid.length / 2), grid.length - 1), 1);
    grid.push(...rebuilt.map((slot) => ({ ...slot, fromPitLane: true })));
  }
  return grid;
}
