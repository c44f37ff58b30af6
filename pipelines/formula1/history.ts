import type { Source } from "../../bronze/source.js";
import { podiumFeatures } from "../../gold/features/podium_features.js";
import { podiumStudy } from "../../gold/features/podium_study.js";
import { constructorForm } from "../../gold/history/constructor_form.js";
import { driverForm } from "../../gold/history/driver_form.js";
import type { Table } from "../../schemas/table.js";
import { circuits } from "../../silver/history/circuits.js";
import { constructorLineage } from "../../silver/history/constructor_lineage.js";
import { constructorResults } from "../../silver/history/constructor_results.js";
import { constructorStandings } from "../../silver/history/constructor_standings.js";
import { constructors } from "../../silver/history/constructors.js";
import { driverMap } from "../../silver/history/driver_map.js";
import { driverStandings } from "../../silver/history/driver_standings.js";
import { drivers } from "../../silver/history/drivers.js";
import { lapTimes } from "../../silver/history/lap_times.js";
import { pitStops } from "../../silver/history/pit_stops.js";
import { provisionalEntries } from "../../silver/history/provisional_entries.js";
import { qualifying } from "../../silver/history/qualifying.js";
import { raceEntries } from "../../silver/history/race_entries.js";
import { races } from "../../silver/history/races.js";
import { results } from "../../silver/history/results.js";
import { scoringRules } from "../../silver/history/scoring_rules.js";
import { seasons } from "../../silver/history/seasons.js";
import { sessionMap } from "../../silver/history/session_map.js";
import { sprintResults } from "../../silver/history/sprint_results.js";
import { status } from "../../silver/history/status.js";
import { teamMap } from "../../silver/history/team_map.js";

export const HISTORY_SOURCES: readonly Source[] = [];

/** The history since 1950, its links to OpenF1, and the feature tables. */
export const HISTORY_TABLES: readonly Table[] = [
  circuits,
  constructorLineage,
  constructorResults,
  constructorStandings,
  constructors,
  driverMap,
  driverStandings,
  drivers,
  lapTimes,
  pitStops,
  provisionalEntries,
  qualifying,
  raceEntries,
  races,
  results,
  scoringRules,
  seasons,
  sessionMap,
  sprintResults,
  status,
  teamMap,
  constructorForm,
  driverForm,
  podiumFeatures,
  podiumStudy,
];
