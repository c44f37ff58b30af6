import { F1DB } from "../../schemas/f1db/files.js";
import { dayText } from "../clock.js";
import { type Cells, csvLine } from "../history/csv.js";
import { entriesOf } from "../history/entries.js";
import { calendarBy } from "../history/history.js";
import { isRace, type Meeting, sessionOf } from "../world/calendar.js";
import { byDriver, byTeam, type Score, scoresOf, standingsFrom } from "../world/standings.js";
import type { World } from "../world/world.js";
import { carIds, circuitId, driverId, lookUps } from "./reference-rows.js";
import { fastestLapRows, qualifyingRows, resultRows } from "./result-rows.js";

type Rows = Record<keyof typeof F1DB, Cells[]>;

/** The Grands Prix that have been run. Each makes a release, named as F1DB names them. */
export function releasesBy(world: World, now: number): { version: string; at: number }[] {
  return calendarBy(world, now)
    .map((meeting) => ({ version: `v${meeting.year}.${meeting.round}.0`, at: sessionOf(meeting, "Race").end }))
    .filter(({ at }) => at <= now);
}

/** The files that the lake reads, with the columns that it reads, as they stand at some time. */
export function f1dbFiles(world: World, now: number): Record<string, string> {
  const rows = rowsBy(world, now);
  const texts = Object.entries(F1DB).map(([name, { file, fields }]) => {
    const columns = Object.keys(fields);
    const lines = rows[name as keyof Rows].map((cells) => csvLine(columns, cells, ""));
    return [`${file}.csv`, `${[columns.join(","), ...lines].join("\n")}\n`];
  });
  return Object.fromEntries(texts);
}

function rowsBy(world: World, now: number): Rows {
  const meetings = calendarBy(world, now);
  const run = meetings.filter((meeting) => sessionOf(meeting, "Race").end <= now);
  const racesOf = (meeting: Meeting) => meeting.sessions.filter(isRace);
  const scores = new Map(
    run.map((meeting) => [meeting, racesOf(meeting).flatMap((race) => scoresOf(race, entriesOf(world, race)))]),
  );
  const each = (rowsOf: (meeting: Meeting) => Cells[]): Cells[] =>
    run.flatMap((meeting) =>
      rowsOf(meeting).map((cells, index) => ({
        year: meeting.year,
        round: meeting.round,
        positionDisplayOrder: index + 1,
        ...cells,
      })),
    );
  const resultsOf = (name: string): Cells[] =>
    each((meeting) => racesOf(meeting).flatMap((race) => (race.name === name ? resultRows(world, race) : [])));
  const standingsOf = (idOf: typeof byDriver): Cells[] =>
    each(({ year, round }) => {
      const soFar = [...scores].flatMap(([other, its]): Score[] =>
        other.year === year && other.round <= round ? its : [],
      );
      return standingsFrom(soFar, idOf).map(({ entrant, points }, index) => ({
        ...carIds(entrant),
        positionText: index + 1,
        points,
      }));
    });
  const results = resultsOf("Race");
  const entrants = [...scores.values()].flat().map(({ entrant }) => entrant);
  return {
    ...lookUps(meetings, entrants, (driver) => results.filter((row) => row.driverId === driverId(driver))),
    races: meetings.map((meeting) => raceRow(meeting, world.settings.laps)),
    results,
    sprintResults: resultsOf("Sprint"),
    qualifying: each((meeting) => qualifyingRows(world.placingsOf(sessionOf(meeting, "Qualifying")))),
    fastestLaps: each((meeting) => fastestLapRows(world.outcomeOf(sessionOf(meeting, "Race")))),
    driverStandings: standingsOf(byDriver),
    constructorStandings: standingsOf(byTeam),
  };
}

function raceRow(meeting: Meeting, laps: number): Cells {
  const { year, round, circuit, sessions } = meeting;
  const sprint = sessions.find(({ name }) => name === "Sprint");
  return {
    year,
    round,
    date: dayText(sessionOf(meeting, "Race").start),
    grandPrixId: circuitId(circuit),
    circuitId: circuitId(circuit),
    circuitLayoutId: `${circuitId(circuit)}-1`,
    courseLength: circuit.lengthM / 1000,
    laps,
    sprintRaceDate: sprint && dayText(sprint.start),
  };
}
