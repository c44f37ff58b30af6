import { podiumFeatures } from "../../../gold/features/podium_features.js";
import { podiumStudy } from "../../../gold/features/podium_study.js";
import { circuitRecords } from "../../../gold/history/circuit_records.js";
import { constructorCareers } from "../../../gold/history/constructor_careers.js";
import { constructorChampionship } from "../../../gold/history/constructor_championship.js";
import { constructorForm } from "../../../gold/history/constructor_form.js";
import { constructorSeasons } from "../../../gold/history/constructor_seasons.js";
import { driverCareers } from "../../../gold/history/driver_careers.js";
import { driverChampionship } from "../../../gold/history/driver_championship.js";
import { driverForm } from "../../../gold/history/driver_form.js";
import { driverSeasons } from "../../../gold/history/driver_seasons.js";
import { grandPrixPace } from "../../../gold/history/grand_prix_pace.js";
import { grandPrixPitStops } from "../../../gold/history/grand_prix_pit_stops.js";
import { grandPrixResults } from "../../../gold/history/grand_prix_results.js";
import { marqueCareers } from "../../../gold/history/marque_careers.js";
import { nationalityRecords } from "../../../gold/history/nationality_records.js";
import { racesByCountry } from "../../../gold/history/races_by_country.js";
import { sourceReconciliation } from "../../../gold/history/source_reconciliation.js";
import type { Table } from "../../../schemas/declare/table.js";
import { constructorLineage } from "../../../silver/history/constructor_lineage.js";
import { scoringRules } from "../../../silver/history/scoring_rules.js";
import { classifications } from "../../../silver/joined/classifications.js";
import { provisionalEntries } from "../../../silver/joined/provisional_entries.js";
import { raceCalendar } from "../../../silver/joined/race_calendar.js";
import { raceEntries } from "../../../silver/joined/race_entries.js";

/** Results, championships and records since 1950, and the feature tables. */
export const HISTORY_TABLES: readonly Table[] = [
  constructorLineage,
  provisionalEntries,
  raceCalendar,
  classifications,
  raceEntries,
  scoringRules,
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
  marqueCareers,
  nationalityRecords,
  racesByCountry,
  sourceReconciliation,
  podiumFeatures,
  podiumStudy,
];
