import { dayText } from "../clock.js";
import type { Cells } from "../history/csv.js";
import { cycle } from "../lists.js";
import type { Meeting } from "../world/calendar.js";
import type { Circuit } from "../world/circuits.js";
import type { Driver, Entrant } from "../world/entrants.js";
import { COUNTRIES, slugOf } from "../world/names.js";

/** Fictional, like the teams that they supply. */
const ENGINE_MAKERS = ["Torvane", "Kestrelle", "Brimhault", "Oxhollow"];

const idOf = (name: string): string => slugOf(name).replaceAll("_", "-");

export const circuitId = ({ country }: Circuit): string => idOf(country.town);
export const driverId = ({ forename, surname }: Driver): string => idOf(`${forename} ${surname}`);

export function carIds({ driver, team, number }: Entrant): Cells {
  return {
    driverNumber: number,
    driverId: driverId(driver),
    constructorId: idOf(team.name),
    engineManufacturerId: idOf(cycle(ENGINE_MAKERS, team.id)),
  };
}

/** The files that name what the others mention. */
export function lookUps(
  meetings: readonly Meeting[],
  entrants: readonly Entrant[],
  resultsOf: (driver: Driver) => Cells[],
) {
  const venues = [...new Map(meetings.map((meeting) => [meeting.circuit, meeting])).values()];
  const drivers = [...new Map(entrants.map(({ driver }) => [driverId(driver), driver])).values()];
  return {
    countries: COUNTRIES.map(({ name, code, nationality }) => ({
      id: idOf(name),
      name,
      alpha2Code: code,
      demonym: nationality,
    })),
    circuits: venues.map(({ circuit }) => ({
      id: circuitId(circuit),
      fullName: `${circuit.country.town} Circuit`,
      countryId: idOf(circuit.country.name),
      latitude: circuit.latitude,
      longitude: circuit.longitude,
    })),
    grandsPrix: venues.map(({ circuit, name }) => ({ id: circuitId(circuit), fullName: name })),
    constructors: [...new Set(entrants.map(({ team }) => team))].map(({ name, country }) => ({
      id: idOf(name),
      name,
      countryId: idOf(country.name),
    })),
    engineMakers: ENGINE_MAKERS.map((name, index) => ({
      id: idOf(name),
      name,
      countryId: idOf(cycle(COUNTRIES, index).name),
    })),
    drivers: drivers.map((driver) => driverRow(driver, resultsOf(driver))),
  };
}

function driverRow(driver: Driver, results: readonly Cells[]): Cells {
  const races = (counts: (result: Cells) => unknown): number =>
    new Set(results.filter(counts).map(({ year, round }) => `${year} ${round}`)).size;
  return {
    id: driverId(driver),
    name: `${driver.forename} ${driver.surname}`,
    lastName: driver.surname,
    abbreviation: driver.code,
    dateOfBirth: dayText(driver.born),
    nationalityCountryId: idOf(driver.country.name),
    totalRaceStarts: races(({ positionText }) => positionText !== "DNQ"),
    totalRaceWins: races(({ positionText }) => positionText === 1),
    totalPodiums: races(({ positionText }) => Number(positionText) <= 3),
    totalPolePositions: races(({ polePosition }) => polePosition),
    totalFastestLaps: races(({ fastestLap }) => fastestLap),
    totalGrandSlams: races(({ grandSlam }) => grandSlam),
  };
}
