import type { Cells } from "../history/csv.js";
import { type Entry, entriesOf } from "../history/entries.js";
import { cycle } from "../lists.js";
import { bestLap, endOf, finishedLaps, type Outcome, type Placing } from "../simulation/outcome.js";
import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import type { World } from "../world/world.js";
import { carIds } from "./reference-rows.js";

const UNCLASSIFIED: Readonly<Partial<Record<Entry["status"], string>>> = {
  Disqualified: "DSQ",
  "Did not qualify": "DNQ",
};

export function resultRows(world: World, race: Session): Cells[] {
  const [outcome, entries] = [world.outcomeOf(race), entriesOf(world, race)];
  const winner = cycle(entries, 0);
  const fastestMs = Math.min(...entries.flatMap(({ bestMs }) => bestMs));
  return entries.map((entry, index) => {
    const { entrant, position, status, laps, points, grid, timeMs, order } = entry;
    const sharedCar = entries[index - 1]?.order === order;
    const place = {
      ...carIds(entrant),
      positionText: position ?? UNCLASSIFIED[status] ?? "DNF",
      points: points || null,
    };
    const flags = { sharedCar, polePosition: false, fastestLap: false, grandSlam: false };
    if (sharedCar || status === "Did not qualify") return { ...place, ...flags };
    const lastLap = lapsOf(outcome, entrant).at(-1);
    const [polePosition, fastestLap] = [grid === 1, entry.bestMs[0] === fastestMs];
    return {
      ...place,
      sharedCar,
      laps,
      timeMillis: laps === winner.laps ? timeMs : null,
      timePenaltyMillis: (timeMs && lastLap && timeMs - (endOf(lastLap) - outcome.start)) || null,
      gapLaps: (status === "Finished" && winner.laps - laps) || null,
      reasonRetired: status === "Finished" || status === "Disqualified" ? null : status,
      gridPositionText: grid || "PL",
      polePosition,
      fastestLap,
      grandSlam: position === 1 && polePosition && fastestLap && ledEveryLap(outcome, entrant),
    };
  });
}

export function qualifyingRows(placings: readonly Placing[]): Cells[] {
  return placings.map(({ entrant, position, bestMs: [q1Millis, q2Millis, q3Millis] }) => ({
    ...carIds(entrant),
    positionText: position ?? "NC",
    q1Millis,
    q2Millis,
    q3Millis,
  }));
}

export function fastestLapRows(outcome: Outcome): Cells[] {
  return outcome.placings
    .flatMap(({ entrant, bestMs }) => bestMs.map((timeMillis) => ({ entrant, timeMillis })))
    .sort((a, b) => a.timeMillis - b.timeMillis)
    .map(({ entrant, timeMillis }, index) => ({
      ...carIds(entrant),
      positionText: index + 1,
      lap: bestLap(lapsOf(outcome, entrant))?.number,
      timeMillis,
    }));
}

function lapsOf({ cars }: Outcome, { number }: Entrant) {
  return cars.flatMap((car) => (car.entrant.number === number ? finishedLaps(car) : []));
}

function ledEveryLap(outcome: Outcome, entrant: Entrant): boolean {
  const own = lapsOf(outcome, entrant);
  return outcome.cars.flatMap(finishedLaps).every((lap) => endOf(lap) >= endOf(cycle(own, lap.number - 1)));
}
