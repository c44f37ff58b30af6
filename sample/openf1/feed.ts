import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { Random } from "../random.js";
import type { Outcome } from "../simulation/outcome.js";
import type { Meeting, Session } from "../world/calendar.js";
import type { World } from "../world/world.js";
import { driverRows, lapRows, pitRows, radioRows, stintRows } from "./car-rows.js";
import { withFaults } from "./faults.js";
import { intervalRows, overtakeRows, positionRows } from "./order-rows.js";
import { driverChampionshipRows, gridRows, resultRows, teamChampionshipRows } from "./result-rows.js";
import type { Row } from "./row.js";
import { meetingRow, sessionRow } from "./schedule-rows.js";
import { raceControlRows, weatherRows } from "./session-rows.js";
import { carDataRows, locationRows } from "./telemetry-rows.js";

const OF_OUTCOME = {
  drivers: driverRows,
  laps: lapRows,
  stints: stintRows,
  pit: pitRows,
  position: positionRows,
  intervals: intervalRows,
  overtakes: overtakeRows,
  race_control: raceControlRows,
  weather: weatherRows,
  team_radio: radioRows,
};
const OF_CAR = { car_data: carDataRows, location: locationRows };
const OF_RESULTS = {
  session_result: resultRows,
  starting_grid: gridRows,
  championship_drivers: driverChampionshipRows,
  championship_teams: teamChampionshipRows,
};

const isIn = <T extends object>(table: T, name: PropertyKey): name is keyof T => name in table;

/** The fictional world as OpenF1 would tell it once every session is over. */
export class Feed {
  readonly meetings: readonly Meeting[];
  readonly sessions: readonly Session[];

  constructor(private readonly world: World) {
    this.meetings = world.years.flatMap((year) => world.meetingsOf(year));
    this.sessions = this.meetings
      .flatMap((meeting) => meeting.sessions)
      .filter((session) => world.settings.sessions.includes(session.name));
  }

  /** A session's rows: one batch, or for telemetry one batch for each wanted car, made only when it is reached. */
  *batches(endpoint: EndpointName, session: Session, wantsCar: (number: number) => boolean): Generator<Row[]> {
    const { world } = this;
    if (endpoint === "meetings") yield [meetingRow(session.meeting)];
    else if (endpoint === "sessions") yield [sessionRow(session)];
    else if (isIn(OF_RESULTS, endpoint)) yield OF_RESULTS[endpoint](world, session);
    else if (isIn(OF_CAR, endpoint)) {
      const outcome = world.outcomeOf(session);
      const recorded = outcome.placings.slice(0, world.settings.telemetryCars).map(({ entrant }) => entrant);
      for (const car of outcome.cars.filter(({ entrant }) => recorded.includes(entrant) && wantsCar(entrant.number))) {
        yield this.#spoilt(endpoint, outcome, OF_CAR[endpoint](outcome, car));
      }
    } else {
      const outcome = world.outcomeOf(session);
      const random = new Random(world.settings.seed, endpoint, session.key);
      yield this.#spoilt(endpoint, outcome, OF_OUTCOME[endpoint](outcome, random));
    }
  }

  #spoilt(endpoint: EndpointName, outcome: Outcome, rows: Row[]): Row[] {
    const { seed, faults } = this.world.settings;
    return faults
      ? withFaults(endpoint, rows, outcome, new Random(seed, "faults", endpoint, outcome.session.key))
      : rows;
  }
}
