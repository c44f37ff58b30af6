import {
  defineFileTable,
  type FileField,
  type FileTable,
  type FileTableDeclaration,
  field,
} from "../declare/files/file-table.js";

type Fields = Record<string, FileField>;
type Copies = Pick<FileTableDeclaration, "otherNames" | "withoutHeader">;

const optional = { optional: true };

function ergastFile(
  file: string,
  holds: string,
  need: "required" | "optional",
  fields: Fields,
  copies: Copies = {},
): FileTable {
  return defineFileTable({
    name: `bronze.ergast_${file}`,
    description: `Ergast's \`${file}.csv\` (${holds}), every version.`,
    file,
    optional: need === "optional",
    nullWordsInText: true,
    fields,
    withoutHeader: [Object.keys(fields)],
    ...copies,
  });
}

const raceId = field.integer("Id of the race. Ids are not in order of time.");
const driverId = field.integer("Id of the driver.");
const constructorId = field.integer("Id of the team.");
const circuitId = field.integer("Id of the circuit.");
const statusId = field.integer("Id of the finishing status.");
const year = field.integer("Championship year.");
const url = field.text("Address of the Wikipedia article.", optional);
const nationality = field.text("Nationality, as an adjective.", optional);
const carNumber = field.integer("Car number in this race.", optional);
const lap = field.integer("The driver's lap, counted from 1.");

function session(prefix: string, name: string): Fields {
  return {
    [`${prefix}_date`]: field.date(`Date of ${name}, UTC.`, { optional: true, earliestYear: 1950 }),
    [`${prefix}_time`]: field.time(`Start of ${name}, UTC.`, optional),
  };
}

const RACE: Fields = {
  raceId,
  year,
  round: field.integer("Number of the race in its season."),
  circuitId,
  name: field.text("Name of the race."),
  date: field.date("Date of the race.", { earliestYear: 1950 }),
  time: field.time("Start of the race, UTC.", optional),
  url,
};

/** Dumps from before 2022 end without these. */
const RACE_SESSIONS: Fields = {
  ...session("fp1", "first practice"),
  ...session("fp2", "second practice"),
  ...session("fp3", "third practice"),
  ...session("quali", "qualifying"),
  ...session("sprint", "the sprint"),
};

const RESULT: Fields = {
  resultId: field.integer("Id of the result."),
  raceId,
  driverId,
  constructorId,
  number: carNumber,
  grid: field.integer("Grid slot. 0 or empty for a pit-lane start or no start."),
  position: field.integer("Finishing position. Some copies fill it for retired cars too.", optional),
  positionText: field.text("Classified position, or R, D, E, W, F or N."),
  positionOrder: field.integer("Order of all entrants, classified or not."),
  points: field.number("Points scored."),
  laps: field.integer("Laps completed."),
  time: field.text("The winner's time, or the gap to it.", optional),
  milliseconds: field.integer("Time taken to finish.", optional),
  fastestLap: field.integer("Number of the driver's fastest lap.", optional),
  rank: field.integer("Rank of that lap in the race.", optional),
  fastestLapTime: field.duration("Time of that lap.", optional),
  statusId,
};

const resultsWithout = (...names: string[]): string[] => Object.keys(RESULT).filter((name) => !names.includes(name));

const STANDING: Fields = {
  points: field.number("Championship points after the race."),
  position: field.integer("Championship position after the race."),
  positionText: field.text("The position as text: D or E when excluded, - when unranked.", optional),
  wins: field.integer("Wins so far in the season."),
};

/** The 14 files of an Ergast database dump. */
export const ERGAST = {
  circuits: ergastFile("circuits", "circuits", "optional", {
    circuitId,
    circuitRef: field.text("Short name that identifies the circuit.", optional),
    name: field.text("Name of the circuit."),
    location: field.text("Town or region.", optional),
    country: field.text("Country.", optional),
    lat: field.number("Latitude in degrees.", optional),
    lng: field.number("Longitude in degrees.", optional),
    alt: field.number("Altitude in metres.", optional),
    url,
  }),
  constructors: ergastFile("constructors", "teams", "required", {
    constructorId,
    constructorRef: field.text("Short name that identifies the team.", optional),
    name: field.text("Name of the team."),
    nationality,
    url,
  }),
  drivers: ergastFile(
    "drivers",
    "drivers",
    "required",
    {
      driverId,
      driverRef: field.text("Short name that identifies the driver.", optional),
      number: field.integer("Permanent car number.", optional),
      code: field.text("Three-letter code. Codes repeat.", optional),
      forename: field.text("Given name."),
      surname: field.text("Family name."),
      dob: field.date("Date of birth.", optional),
      nationality,
      url,
    },
    { otherNames: ["driver"] },
  ),
  seasons: ergastFile("seasons", "seasons", "optional", { year, url: field.text(url.description) }),
  status: ergastFile("status", "ways a race can end for a driver", "optional", {
    statusId,
    status: field.text("Finished, laps behind, or the cause of retirement."),
  }),
  races: ergastFile(
    "races",
    "the calendar, future races included",
    "required",
    {
      ...RACE,
      ...RACE_SESSIONS,
    },
    { withoutHeader: [Object.keys(RACE), Object.keys({ ...RACE, ...RACE_SESSIONS })] },
  ),
  results: ergastFile(
    "results",
    "race results",
    "required",
    {
      ...RESULT,
      fastestLapSpeed: field.number("Average speed of the fastest lap in km/h.", optional),
    },
    { withoutHeader: [[...resultsWithout("statusId"), "fastestLapSpeed", "statusId"]] },
  ),
  sprint_results: ergastFile("sprint_results", "sprint results", "optional", RESULT, {
    withoutHeader: [resultsWithout("rank"), [...resultsWithout("rank"), "rank"]],
  }),
  qualifying: ergastFile("qualifying", "qualifying results", "optional", {
    qualifyId: field.integer("Id of the qualifying result."),
    raceId,
    driverId,
    constructorId,
    number: carNumber,
    position: field.integer("Qualifying position."),
    q1: field.duration("Best lap in the first part.", optional),
    q2: field.duration("Best lap in the second part.", optional),
    q3: field.duration("Best lap in the third part.", optional),
  }),
  lap_times: ergastFile("lap_times", "race laps", "optional", {
    raceId,
    driverId,
    lap,
    position: field.integer("Position at the end of the lap."),
    time: field.duration("Lap time.", optional),
    milliseconds: field.integer("Lap time in milliseconds."),
  }),
  pit_stops: ergastFile("pit_stops", "pit stops", "optional", {
    raceId,
    driverId,
    stop: field.integer("The driver's stop, counted from 1."),
    lap,
    time: field.time("Local time of day of the stop.", optional),
    duration: field.duration("Time in the pit lane.", optional),
    milliseconds: field.integer("Time in the pit lane in milliseconds."),
  }),
  driver_standings: ergastFile("driver_standings", "the drivers' championship after each race", "optional", {
    driverStandingsId: field.integer("Id of the standing."),
    raceId,
    driverId,
    ...STANDING,
  }),
  constructor_standings: ergastFile("constructor_standings", "the teams' championship after each race", "optional", {
    constructorStandingsId: field.integer("Id of the standing."),
    raceId,
    constructorId,
    ...STANDING,
  }),
  constructor_results: ergastFile("constructor_results", "each team's points in each race", "optional", {
    constructorResultsId: field.integer("Id of the team's result."),
    raceId,
    constructorId,
    points: field.number("Points scored."),
    status: field.text("D when the team was disqualified.", optional),
  }),
};
