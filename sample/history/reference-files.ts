import { dayText, timeOfDayText } from "../clock.js";
import type { SessionName } from "../options.js";
import { type Meeting, sessionOf } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { fictionalUrl, slugOf } from "../world/names.js";
import type { Cells, CsvFiles } from "./csv.js";

/** Ergast's own ids for these, and its rule that "+n Laps" is 10 + n. */
export const STATUS_IDS = {
  Finished: 1,
  Disqualified: 2,
  Accident: 3,
  Collision: 4,
  Engine: 5,
  Gearbox: 6,
  Hydraulics: 9,
  Brakes: 23,
  "Did not qualify": 81,
};
const MOST_LAPS_DOWN = 9;

export function lappedStatusId(lapsDown: number): number {
  return 10 + Math.min(lapsDown, MOST_LAPS_DOWN);
}

const SESSION_COLUMNS: Readonly<Partial<Record<SessionName, string>>> = {
  "Practice 1": "fp1",
  "Practice 2": "fp2",
  "Practice 3": "fp3",
  "Sprint Qualifying": "fp2",
  Qualifying: "quali",
  Sprint: "sprint",
};

export function addRace(files: CsvFiles, meeting: Meeting, raceId: number, hasTimes: boolean): void {
  const { year, round, name, circuit } = meeting;
  const { start } = sessionOf(meeting, "Race");
  const schedule = meeting.sessions.flatMap(({ name, start }) => {
    const column = SESSION_COLUMNS[name];
    return column && hasTimes
      ? Object.entries({ [`${column}_date`]: dayText(start), [`${column}_time`]: timeOfDayText(start) })
      : [];
  });
  files.add("races", {
    raceId,
    year,
    round,
    circuitId: circuit.key,
    name,
    // The local date with the UTC time, which puts a night race on another day than OpenF1 does.
    date: dayText(start + circuit.utcOffset),
    time: hasTimes ? timeOfDayText(start) : null,
    url: fictionalUrl(`races/${meeting.key}`),
    ...Object.fromEntries(schedule),
  });
}

/** The look-up files, for everything that the other files mention. */
export function addLookUps(files: CsvFiles, meetings: readonly Meeting[], entrants: readonly Entrant[]): void {
  for (const year of new Set(meetings.map((meeting) => meeting.year))) {
    files.add("seasons", { year, url: fictionalUrl(`seasons/${year}`) });
  }
  for (const [status, statusId] of Object.entries(STATUS_IDS)) files.add("status", { statusId, status });
  for (let laps = 1; laps <= MOST_LAPS_DOWN; laps++) {
    files.add("status", { statusId: lappedStatusId(laps), status: laps === 1 ? "+1 Lap" : `+${laps} Laps` });
  }
  for (const circuit of new Set(meetings.map((meeting) => meeting.circuit))) {
    const { town, name: country } = circuit.country;
    files.add("circuits", {
      circuitId: circuit.key,
      circuitRef: slugOf(town),
      name: `${town} ${circuit.isStreet ? "Street Circuit" : "Circuit"}`,
      location: town,
      country,
      lat: circuit.latitude,
      lng: circuit.longitude,
      alt: circuit.altitudeM,
      url: fictionalUrl(`circuits/${circuit.key}`),
    });
  }
  for (const { id, name, country } of new Set(entrants.map((entrant) => entrant.team))) {
    const url = fictionalUrl(`teams/${id}`);
    files.add("constructors", {
      constructorId: id,
      constructorRef: slugOf(name),
      name,
      nationality: country.nationality,
      url,
    });
  }
  const drivers = new Map(entrants.map(({ driver }) => [driver.id, driver]));
  for (const [index, driver] of [...drivers.values()].entries()) files.add("drivers", driverCells(driver, index === 1));
}

function driverCells(driver: Entrant["driver"], hasStraySpace: boolean): Cells {
  const { id, forename, surname } = driver;
  return {
    driverId: id,
    driverRef: slugOf(`${surname} ${dayText(driver.born).slice(0, 4)}`),
    number: driver.permanentNumber,
    code: driver.code,
    forename,
    surname,
    dob: dayText(driver.born),
    nationality: driver.country.nationality + (hasStraySpace ? " " : ""),
    url: fictionalUrl(`drivers/${id}`),
  };
}
