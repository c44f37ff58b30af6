import { withoutAccents } from "../../common/wording.js";
import { cycle, range, sum } from "../lists.js";
import type { Settings } from "../options.js";
import { Random } from "../random.js";
import type { Country, Team } from "./names.js";
import { COUNTRIES, FORENAMES, RESERVE_SURNAME, SURNAMES, TEAMS } from "./names.js";

export interface Driver {
  readonly id: number;
  readonly forename: string;
  readonly surname: string;
  readonly code: string;
  readonly permanentNumber: number;
  readonly country: Country;
  readonly born: number;
  /** Share of a lap time lost to an average driver. */
  readonly slowness: number;
}

export interface Entrant {
  readonly driver: Driver;
  readonly team: Team;
  readonly number: number;
  /** Lap time as a multiple of the circuit's reference, this weekend. */
  readonly pace: number;
  /** Chance of not finishing a race. */
  readonly frailty: number;
}

const SEATS = 26;
const RESERVE_ROUND = 7;

/** The field of one weekend. Careers, transfers and team strength are functions of the year, so no season needs another. */
export function entrantsOf({ seed, drivers }: Settings, year: number, round: number): Entrant[] {
  const seated = range(drivers).map((seat) => driverIn(seed, seat, year));
  const lineUp = afterTransfers(seed, seated, year);
  if (round === RESERVE_ROUND) lineUp[drivers - 1] = reserveDriver(year);
  return lineUp.map((driver, place) => {
    const team = cycle(TEAMS, Math.floor(place / 2));
    const suitsCircuit = new Random(seed, "team form", team.id, year, round).noise(0.0018);
    const form = new Random(seed, "driver form", driver.id, year, round).noise(0.0012);
    return {
      driver,
      team,
      // As with a real champion, one driver races under a number that is not the permanent one.
      number: driver === seated[0] ? 1 : driver.permanentNumber,
      pace: 1 + teamSlowness(seed, team, year) + driver.slowness + suitsCircuit + form,
      frailty: new Random(seed, "frailty", team.id, year).between(0.03, 0.13),
    };
  });
}

function driverIn(seed: number, seat: number, year: number): Driver {
  const careerYears = 6 + (seat % 5);
  const generation = Math.floor((year + seat * 3) / careerYears);
  const debut = generation * careerYears - seat * 3;
  const person = generation * SEATS + seat;
  const random = new Random(seed, "driver", person);
  const surname = cycle(SURNAMES, person);
  return {
    id: 10_000 + person,
    forename: cycle(FORENAMES, person * 7 + 11),
    surname,
    code: codeOf(surname),
    permanentNumber: 2 + seat * 3 + (generation % 3),
    country: cycle(COUNTRIES, random.int(0, 11)),
    born: Date.UTC(debut - random.int(19, 25), 0, random.int(1, 365)),
    slowness: random.noise(0.002),
  };
}

export function reserveDriver(year: number): Driver {
  const generation = Math.floor(year / 4);
  return {
    id: 30_000 + generation,
    forename: cycle(FORENAMES, generation),
    surname: RESERVE_SURNAME,
    code: codeOf(RESERVE_SURNAME),
    permanentNumber: 98,
    country: cycle(COUNTRIES, generation),
    born: Date.UTC(generation * 4 - 20, 4, 17),
    slowness: 0.004,
  };
}

function codeOf(surname: string): string {
  return withoutAccents(surname).replace("'", "").slice(0, 3).toUpperCase();
}

/** Every four years the second drivers change teams. */
function afterTransfers(seed: number, seated: readonly Driver[], year: number): Driver[] {
  const seconds = seated.filter((_, seat) => seat % 2 === 1);
  const moved = new Random(seed, "transfers", Math.floor(year / 4)).shuffled(seconds);
  return seated.map((driver, seat) => (seat % 2 === 1 ? cycle(moved, (seat - 1) / 2) : driver));
}

/** A lasting pecking order, plus good and bad cars whose effect fades over five years. */
function teamSlowness(seed: number, team: Team, year: number): number {
  const cars = range(5).map((age) => new Random(seed, "car", team.id, year - age).noise(0.0036) * 0.75 ** age);
  return TEAMS.indexOf(team) * 0.0019 + sum(cars);
}
