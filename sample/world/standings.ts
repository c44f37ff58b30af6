import { range, remember } from "../lists.js";
import type { Session } from "./calendar.js";
import type { Entrant } from "./entrants.js";

/** What one start adds to a championship. */
export interface Score {
  readonly entrant: Entrant;
  readonly points: number;
  /** The classified place, if it counts towards wins and ties. A sprint's does not. */
  readonly position: number | null;
}

export interface Standing {
  /** The first entry of this driver or team. A driver keeps one number for a season. */
  readonly entrant: Entrant;
  points: number;
  /** How often each place was taken, wins first. */
  readonly places: number[];
}

export const byDriver = (entrant: Entrant): number => entrant.driver.id;
export const byTeam = (entrant: Entrant): number => entrant.team.id;

export function scoresOf(race: Session, results: readonly Score[]): Score[] {
  return results.map(({ entrant, points, position }) => ({
    entrant,
    points,
    position: race.name === "Race" ? position : null,
  }));
}

/** The championship table, leader first. */
export function standingsFrom(scores: readonly Score[], idOf: (entrant: Entrant) => number): Standing[] {
  const table = new Map<number, Standing>();
  for (const { entrant, points, position } of scores) {
    const standing = remember(table, idOf(entrant), () => ({ entrant, points: 0, places: range(26).fill(0) }));
    standing.points += points;
    if (position) standing.places[position - 1] = (standing.places[position - 1] ?? 0) + 1;
  }
  return [...table.values()].sort((a, b) => b.points - a.points || countBack(a, b));
}

function countBack(a: Standing, b: Standing): number {
  return a.places.map((count, place) => (b.places[place] ?? 0) - count).find((lead) => lead !== 0) ?? 0;
}
