import { cycle, range } from "../lists.js";
import type { Placing } from "../simulation/outcome.js";
import { isQualifying, isRace, type Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { byDriver, byTeam, type Standing, scoresOf, standingsFrom } from "../world/standings.js";
import type { World } from "../world/world.js";
import { keysOf, lapsText, type Row, seconds } from "./row.js";

export function resultRows(world: World, session: Session): Row[] {
  const placings = world.placingsOf(session);
  return placings.map((placing) => ({
    position: placing.position,
    driver_number: placing.entrant.number,
    number_of_laps: placing.status === "Disqualified" ? null : placing.laps,
    ...(isRace(session) && { points: placing.points }),
    dnf: placing.status !== "Finished" && placing.status !== "Disqualified",
    dns: false,
    dsq: placing.status === "Disqualified",
    ...(isRace(session) ? raceTimes(placing, cycle(placings, 0)) : lapTimes(session, placing, placings)),
    ...keysOf(session),
  }));
}

/** Filed under the qualifying session that set it. */
export function gridRows(world: World, session: Session): Row[] {
  if (!isQualifying(session)) return [];
  return world.gridSetBy(session).map(({ entrant, qualifyingMs }, index) => ({
    position: index + 1,
    driver_number: entrant.number,
    lap_duration: seconds(qualifyingMs),
    ...keysOf(session),
  }));
}

export function driverChampionshipRows(world: World, session: Session): Row[] {
  return championshipRows(world, session, byDriver, (entrant) => ({ driver_number: entrant.number }));
}

export function teamChampionshipRows(world: World, session: Session): Row[] {
  return championshipRows(world, session, byTeam, (entrant) => ({ team_name: entrant.team.entryName }));
}

function raceTimes({ timeMs, laps }: Placing, winner: Placing): Row {
  if (timeMs === null) return { duration: null, gap_to_leader: null };
  if (laps < winner.laps) return { duration: null, gap_to_leader: lapsText(winner.laps - laps) };
  return { duration: seconds(timeMs), gap_to_leader: seconds(timeMs - (winner.timeMs ?? 0)) };
}

function lapTimes(session: Session, { bestMs }: Placing, placings: readonly Placing[]): Row {
  const gapIn = (phase: number): number | null => {
    const own = bestMs[phase];
    return own ? seconds(own - Math.min(...placings.map((other) => other.bestMs[phase] ?? Infinity))) : null;
  };
  return isQualifying(session)
    ? { duration: range(3).map((phase) => seconds(bestMs[phase])), gap_to_leader: range(3).map(gapIn) }
    : { duration: seconds(bestMs[0]), gap_to_leader: gapIn(0) };
}

function championshipRows(
  world: World,
  session: Session,
  idOf: (entrant: Entrant) => number,
  nameOf: (entrant: Entrant) => Row,
): Row[] {
  if (!isRace(session)) return [];
  const races = world
    .meetingsOf(session.meeting.year)
    .flatMap((meeting) => meeting.sessions)
    .filter((other) => isRace(other) && other.start <= session.start);
  const after = (held: Session[]): Standing[] =>
    standingsFrom(
      held.flatMap((race) => scoresOf(race, world.placingsOf(race))),
      idOf,
    );
  const before = after(races.slice(0, -1));
  return after(races).map(({ entrant, points }, index) => {
    const was = before.findIndex((standing) => idOf(standing.entrant) === idOf(entrant));
    return {
      ...keysOf(session),
      ...nameOf(entrant),
      position_start: was < 0 ? null : was + 1,
      position_current: index + 1,
      points_start: before[was]?.points ?? 0,
      points_current: points,
    };
  });
}
