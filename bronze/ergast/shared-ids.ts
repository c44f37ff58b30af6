import { ERGAST } from "../../schemas/ergast/files.js";
import type { SharedIds } from "../files/kept-files.js";

const { races, drivers, constructors, circuits, status } = ERGAST;
const CAR_AND_FINISH = [["number", "grid", "positionOrder", "laps"], ["milliseconds"]];

export const ERGAST_IDS: SharedIds = {
  listedIn: { raceId: races, driverId: drivers, constructorId: constructors, circuitId: circuits, statusId: status },
  witnesses: [
    { table: drivers, marks: [["driverRef"], ["forename", "surname"], ["dob"]] },
    { table: constructors, marks: [["constructorRef"], ["name"]] },
    { table: circuits, marks: [["circuitRef"], ["name"]] },
    { table: status, marks: [["status"]] },
    // A race's round changes when an earlier one is cancelled.
    { table: races, marks: [["date"], ["year", "name"]] },
    { table: ERGAST.results, marks: CAR_AND_FINISH },
    { table: ERGAST.sprint_results, marks: CAR_AND_FINISH },
    { table: ERGAST.qualifying, marks: [["number", "position", "q1"]] },
    { table: ERGAST.pit_stops, marks: [["stop", "lap", "milliseconds"]] },
    { table: ERGAST.lap_times, marks: [["lap", "position", "milliseconds"]] },
  ],
};
