import { ergastSource } from "../../bronze/ergast/source.js";
import type { Source } from "../../bronze/source.js";
import { podiumFeatures } from "../../gold/features/podium_features.js";
import { podiumStudy } from "../../gold/features/podium_study.js";
import { circuitRecords } from "../../gold/history/circuit_records.js";
import { constructorCareers } from "../../gold/history/constructor_careers.js";
import { constructorChampionship } from "../../gold/history/constructor_championship.js";
import { constructorForm } from "../../gold/history/constructor_form.js";
import { constructorSeasons } from "../../gold/history/constructor_seasons.js";
import { driverCareers } from "../../gold/history/driver_careers.js";
import { driverChampionship } from "../../gold/history/driver_championship.js";
import { driverForm } from "../../gold/history/driver_form.js";
import { driverSeasons } from "../../gold/history/driver_seasons.js";
import { grandPrixPace } from "../../gold/history/grand_prix_pace.js";
import { grandPrixPitStops } from "../../gold/history/grand_prix_pit_stops.js";
import { grandPrixResults } from "../../gold/history/grand_prix_results.js";
import { nationalityRecords } from "../../gold/history/nationality_records.js";
import { racesByCountry } from "../../gold/history/races_by_country.js";
import { sourceReconciliation } from "../../gold/history/source_reconciliation.js";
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

export const HISTORY_SOURCES: readonly Source[] = [ergastSource];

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
  circuitRecords,
  constructorCareers,
  constructorChampionship,
  constructorForm,
  constructorSeasons,
  driverCareers,
  driverChampionship,
  driverForm,
  driverSeasons,
  grandPrixPace,
  grandPrixPitStops,
  grandPrixResults,
  nationalityRecords,
  racesByCountry,
  sourceReconciliation,
  podiumFeatures,
  podiumStudy,
];
