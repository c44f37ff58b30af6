import { durationText, timeOfDayText } from "../clock.js";
import { cycle, range, sum } from "../lists.js";
import { bestLap, durationOf, endOf, finishedLaps, type Outcome, type Placing } from "../simulation/outcome.js";
import type { Entrant } from "../world/entrants.js";
import { byDriver, byTeam, type Score, standingsFrom } from "../world/standings.js";
import type { Cells, CsvFiles } from "./csv.js";
import type { Entry } from "./entries.js";
import { lappedStatusId, STATUS_IDS } from "./reference-files.js";

const UNCLASSIFIED: Readonly<Partial<Record<Entry["status"], string>>> = { Disqualified: "D", "Did not qualify": "F" };

/** A row's id follows from its race, so it stays the same in every version of the data set. */
const rowId = (raceId: number, index: number): number => raceId * 100 + index + 1;

function idsOf(raceId: number, { driver, team, number }: Entrant): Cells {
  return { raceId, driverId: driver.id, constructorId: team.id, number };
}

export function addQualifying(files: CsvFiles, raceId: number, placings: readonly Placing[]): void {
  for (const [index, { entrant, position, bestMs }] of placings.entries()) {
    const [q1, q2, q3] = bestMs.map(durationText);
    files.add("qualifying", { qualifyId: rowId(raceId, index), ...idsOf(raceId, entrant), position, q1, q2, q3 });
  }
}

export function addResults(
  files: CsvFiles,
  raceId: number,
  { session, cars }: Outcome,
  entries: readonly Entry[],
): void {
  const winner = cycle(entries, 0);
  const bests = entries.flatMap((entry) => entry.bestMs).sort((a, b) => a - b);
  for (const [index, entry] of entries.entries()) {
    const { entrant, position, status, laps, points, grid } = entry;
    const lapsDown = winner.laps - laps;
    const milliseconds = lapsDown === 0 ? entry.timeMs : null;
    const gap = (milliseconds ?? 0) - (winner.timeMs ?? 0);
    const best = bestLap(cars.find((car) => car.entrant.driver.id === entrant.driver.id)?.laps ?? []);
    const [bestMs] = entry.bestMs;
    files.add(session.name === "Race" ? "results" : "sprint_results", {
      resultId: rowId(raceId, index),
      ...idsOf(raceId, entrant),
      grid,
      position,
      positionText: position ? String(position) : (UNCLASSIFIED[status] ?? "R"),
      positionOrder: entry.order,
      points,
      laps,
      time: milliseconds && (position === 1 ? durationText(milliseconds) : `+${durationText(gap)}`),
      milliseconds,
      fastestLap: bestMs && best?.number,
      rank: bestMs ? bests.indexOf(bestMs) + 1 : 0,
      fastestLapTime: bestMs && durationText(bestMs),
      fastestLapSpeed: bestMs && ((session.meeting.circuit.lengthM / bestMs) * 3600).toFixed(3),
      statusId: status === "Finished" && lapsDown > 0 ? lappedStatusId(lapsDown) : STATUS_IDS[status],
    });
  }
}

export function addLapsAndStops(files: CsvFiles, raceId: number, { session, cars }: Outcome): void {
  const finished = cars.map(finishedLaps);
  const crossings = range(Math.max(...finished.map((laps) => laps.length))).map((index) =>
    finished.flatMap((laps) => laps[index] ?? []).sort((a, b) => endOf(a) - endOf(b)),
  );
  for (const [index, { entrant, stops }] of cars.entries()) {
    const driverId = entrant.driver.id;
    for (const lap of cycle(finished, index)) {
      const [position, milliseconds] = [cycle(crossings, lap.number - 1).indexOf(lap) + 1, durationOf(lap)];
      files.add("lap_times", {
        raceId,
        driverId,
        lap: lap.number,
        position,
        time: durationText(milliseconds),
        milliseconds,
      });
    }
    for (const [made, { lap, exit, laneMs }] of stops.entries()) {
      const time = timeOfDayText(exit - laneMs + session.meeting.circuit.utcOffset);
      files.add("pit_stops", {
        raceId,
        driverId,
        stop: made + 1,
        lap,
        time,
        duration: durationText(laneMs),
        milliseconds: laneMs,
      });
    }
  }
}

export function addStandings(
  files: CsvFiles,
  raceId: number,
  weekend: readonly Score[],
  season: readonly Score[],
): void {
  for (const [kind, idOf] of [
    ["driver", byDriver],
    ["constructor", byTeam],
  ] as const) {
    for (const [index, { entrant, points, places }] of standingsFrom(season, idOf).entries()) {
      files.add(`${kind}_standings`, {
        [`${kind}StandingsId`]: rowId(raceId, index),
        ...idsOf(raceId, entrant),
        points,
        position: index + 1,
        positionText: String(index + 1),
        wins: places[0],
      });
    }
  }
  for (const [index, team] of [...new Set(weekend.map(({ entrant }) => entrant.team))].entries()) {
    const points = sum(weekend.filter(({ entrant }) => entrant.team === team).map((score) => score.points));
    files.add("constructor_results", {
      constructorResultsId: rowId(raceId, index),
      raceId,
      constructorId: team.id,
      points,
    });
  }
}
