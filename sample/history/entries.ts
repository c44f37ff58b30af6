import { cycle } from "../lists.js";
import type { Placing } from "../simulation/outcome.js";
import { type Session, sessionOf } from "../world/calendar.js";
import { reserveDriver } from "../world/entrants.js";
import type { World } from "../world/world.js";

/** One line of a results file. */
export interface Entry extends Omit<Placing, "status"> {
  readonly status: Placing["status"] | "Did not qualify";
  /** 0 for a start from the pit lane, and for a driver who did not qualify. */
  readonly grid: number;
  readonly order: number;
}

/** A race's result, with the oddities of the sport's early years in the seasons that OpenF1 does not have. */
export function entriesOf(world: World, race: Session): Entry[] {
  const { meeting } = race;
  const { firstSeason, earlierSeasons } = world.settings;
  const slots = world.gridSetBy(sessionOf(meeting, race.name === "Race" ? "Qualifying" : "Sprint Qualifying"));
  const entries = world.placingsOf(race).map((placing, index): Entry => {
    const slot = slots.findIndex(({ entrant }) => entrant.number === placing.entrant.number);
    return { ...placing, grid: cycle(slots, slot).fromPitLane ? 0 : slot + 1, order: index + 1 };
  });
  if (race.name !== "Race" || earlierSeasons === 0 || meeting.year !== firstSeason - earlierSeasons) return entries;
  if (meeting.round === 1) return withSharedDrive(entries);
  return meeting.round === 2 ? [...entries, nonQualifier(cycle(entries, -1), meeting.year)] : entries;
}

/** A driver who retired takes over the team-mate's car. Both are given its place and half of its points. */
function withSharedDrive(entries: readonly Entry[]): Entry[] {
  for (const [index, car] of entries.entries()) {
    const retired = entries.find(({ entrant, position }) => entrant.team === car.entrant.team && position === null);
    if (!retired || car.position === null) continue;
    const half = { ...car, points: car.points / 2 };
    const relief = { ...half, entrant: { ...car.entrant, driver: retired.entrant.driver }, bestMs: [] };
    return entries.toSpliced(index, 1, half, relief);
  }
  return [...entries];
}

function nonQualifier(last: Entry, year: number): Entry {
  const driver = reserveDriver(year);
  return {
    entrant: { ...last.entrant, driver, number: driver.permanentNumber },
    position: null,
    status: "Did not qualify",
    laps: 0,
    points: 0,
    timeMs: null,
    bestMs: [],
    grid: 0,
    order: last.order + 1,
  };
}
