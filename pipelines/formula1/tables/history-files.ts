import type { Table } from "../../../schemas/declare/table.js";
import { circuits } from "../../../silver/history/circuits.js";
import { constructorResults } from "../../../silver/history/constructor_results.js";
import { constructorStandings } from "../../../silver/history/constructor_standings.js";
import { constructors } from "../../../silver/history/constructors.js";
import { driverStandings } from "../../../silver/history/driver_standings.js";
import { drivers } from "../../../silver/history/drivers.js";
import { lapTimes } from "../../../silver/history/lap_times.js";
import { pitStops } from "../../../silver/history/pit_stops.js";
import { qualifying } from "../../../silver/history/qualifying.js";
import { races } from "../../../silver/history/races.js";
import { results } from "../../../silver/history/results.js";
import { seasons } from "../../../silver/history/seasons.js";
import { sprintResults } from "../../../silver/history/sprint_results.js";
import { status } from "../../../silver/history/status.js";

/** One typed table for each of Ergast's files. */
export const HISTORY_FILE_TABLES: readonly Table[] = [
  circuits,
  constructorResults,
  constructorStandings,
  constructors,
  driverStandings,
  drivers,
  lapTimes,
  pitStops,
  qualifying,
  races,
  results,
  seasons,
  sprintResults,
  status,
];
