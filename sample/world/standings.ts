import { range, remember } from "../lists.js";
import type { Placing } from "../simulation/outcome.js";
import { isRace, type Session } from "./calendar.js";
import type { Entrant } from "./entrants.js";
import type { World } from "./world.js";

export interface Standing {
  /** The latest entry of this driver, or one of this team's. */
  entrant: Entrant;
  points: number;
  /** How often each Grand Prix place was taken, wins first. It settles ties. */
  readonly places: number[];
}

export const byDriver = (entrant: Entrant): number => entrant.driver.id;
export const byTeam = (entrant: Entrant): number => entrant.team.id;

/** The season's races and sprints up to and including this one. */
export function racesUpTo(world: World, session: Session): Session[] {
  return world
    .meetingsOf(session.meeting.year)
    .flatMap((meeting) => meeting.sessions)
    .filter((other) => isRace(other) && other.start <= session.start);
}

/** The championship after some races, leader first. */
export function standingsAfter(
  races: readonly Session[],
  placingsOf: (race: Session) => readonly Placing[],
  idOf: (entrant: Entrant) => number,
): Standing[] {
  const table = new Map<number, Standing>();
  for (const race of races) {
    for (const { entrant, points, position } of placingsOf(race)) {
      const standing = remember(table, idOf(entrant), () => ({ entrant, points: 0, places: range(26).fill(0) }));
      standing.entrant = entrant;
      standing.points += points;
      if (race.name === "Race" && position) standing.places[position - 1] = (standing.places[position - 1] ?? 0) + 1;
    }
  }
  return [...table.values()].sort((a, b) => b.points - a.points || countBack(a, b));
}

function countBack(a: Standing, b: Standing): number {
  return a.places.map((count, place) => (b.places[place] ?? 0) - count).find((lead) => lead !== 0) ?? 0;
}
