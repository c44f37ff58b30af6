import { defineFileTable, type FileField, type FileTable, field } from "../declare/files/file-table.js";

type Fields = Record<string, FileField>;

function f1dbFile(name: string, file: string, fields: Fields): FileTable {
  const table = defineFileTable({
    name: `bronze.raw_f1db_${name}`,
    description: `F1DB's \`f1db-${file}.csv\`, every version. Its other columns are kept as they arrive.`,
    file: `f1db-${file}`,
    fields,
  });
  return { ...table, hasUndeclaredFields: true };
}

/** Older releases lack these. */
const newer = { optional: true };
const day = { earliestYear: 1950 };

const id = field.text("F1DB's id, a slug of the name.");
const name = field.text("Name.");
const countryId = field.text("Id of the country.");
const driverId = field.text("Id of the driver.");
const points = field.number("Points.");
const RACE: Fields = {
  year: field.integer("Championship year."),
  round: field.integer("Number of the race in its season."),
};
const PLACE: Fields = {
  ...RACE,
  positionDisplayOrder: field.integer("Place in the list, from 1."),
  positionText: field.text("The place, or a code such as DNF."),
};
const TEAM: Fields = {
  constructorId: field.text("Id of the marque, without its engine."),
  engineManufacturerId: field.text("Id of the engine's maker."),
};
const CAR: Fields = { ...PLACE, driverNumber: field.integer("Car number."), driverId };

const RESULT: Fields = {
  ...CAR,
  ...TEAM,
  sharedCar: field.boolean("The driver took over another's car."),
  laps: field.integer("Laps completed."),
  timeMillis: field.integer("Race time, with penalties."),
  timePenaltyMillis: field.integer("Time added to it."),
  gapLaps: field.integer("Laps behind the winner."),
  reasonRetired: field.text("Why the car did not finish."),
  points,
  gridPositionText: field.text("Grid slot, or PL for the pit lane."),
  polePosition: field.boolean("Credited with pole position.", newer),
  fastestLap: field.boolean("Credited with the fastest lap."),
  grandSlam: field.boolean("Won from pole with the fastest lap, leading every lap."),
};

/** The files of a release that the lake reads. */
export const F1DB = {
  circuits: f1dbFile("circuits", "circuits", {
    id,
    fullName: name,
    countryId,
    latitude: field.number("Latitude."),
    longitude: field.number("Longitude."),
  }),
  constructors: f1dbFile("constructors", "constructors", { id, name, countryId }),
  constructorStandings: f1dbFile("constructor_standings", "races-constructor-standings", { ...PLACE, ...TEAM, points }),
  countries: f1dbFile("countries", "countries", {
    id,
    name,
    alpha2Code: field.text("ISO 3166 code."),
    demonym: field.text("Nationality, as an adjective."),
  }),
  drivers: f1dbFile("drivers", "drivers", {
    id,
    name: field.text("The name that the driver goes by."),
    lastName: field.text("Family name."),
    abbreviation: field.text("Three-letter code."),
    dateOfBirth: field.date("Date of birth."),
    nationalityCountryId: countryId,
    totalRaceStarts: field.integer("Grands Prix started."),
    totalRaceWins: field.integer("Grands Prix won."),
    totalPodiums: field.integer("Podiums."),
    totalPolePositions: field.integer("Pole positions."),
    totalFastestLaps: field.integer("Fastest laps."),
    totalGrandSlams: field.integer("Grand slams."),
  }),
  driverStandings: f1dbFile("driver_standings", "races-driver-standings", { ...PLACE, driverId, points }),
  engineMakers: f1dbFile("engine_makers", "engine-manufacturers", { id, name, countryId }),
  fastestLaps: f1dbFile("fastest_laps", "races-fastest-laps", {
    ...CAR,
    lap: field.integer("The lap on which it was set."),
    timeMillis: field.integer("Lap time."),
  }),
  grandsPrix: f1dbFile("grands_prix", "grands-prix", { id, fullName: name }),
  qualifying: f1dbFile("qualifying", "races-qualifying-results", {
    ...CAR,
    timeMillis: field.integer("The time that counted, where qualifying had no phases."),
    q1Millis: field.integer("Best lap of Q1."),
    q2Millis: field.integer("Best lap of Q2."),
    q3Millis: field.integer("Best lap of Q3."),
  }),
  races: f1dbFile("races", "races", {
    ...RACE,
    date: field.date("Date of the race.", day),
    grandPrixId: field.text("Id of the Grand Prix, which names the race."),
    circuitId: field.text("Id of the circuit."),
    circuitLayoutId: field.text("Id of the circuit's layout.", newer),
    courseLength: field.number("Length of a lap in kilometres."),
    laps: field.integer("Laps run, or to be run."),
    sprintQualifyingFormat: field.text("Filled for a weekend with a sprint, from 2023."),
    sprintRaceDate: field.date("Date of the sprint.", day),
  }),
  results: f1dbFile("results", "races-race-results", RESULT),
  sprintResults: f1dbFile("sprint_results", "races-sprint-race-results", RESULT),
} as const;
