import { constructorStandings } from "../../../gold/sessions/constructor_standings.js";
import { driverPerformanceMetrics } from "../../../gold/sessions/driver_performance_metrics.js";
import { lapFeatures } from "../../../gold/sessions/lap_features.js";
import { lapProgression } from "../../../gold/sessions/lap_progression.js";
import { lapTelemetry } from "../../../gold/sessions/lap_telemetry.js";
import { neutralisations } from "../../../gold/sessions/neutralisations.js";
import { qualifyingResults } from "../../../gold/sessions/qualifying_results.js";
import { raceLaps } from "../../../gold/sessions/race_laps.js";
import { racePace } from "../../../gold/sessions/race_pace.js";
import { racePitStops } from "../../../gold/sessions/race_pit_stops.js";
import { sessionCoverage } from "../../../gold/sessions/session_coverage.js";
import { sessionResults } from "../../../gold/sessions/session_results.js";
import { stints } from "../../../gold/sessions/stints.js";
import { trackMap } from "../../../gold/sessions/track_map.js";
import type { Table } from "../../../schemas/declare/table.js";
import { deletedLaps } from "../../../silver/openf1/deleted_laps.js";
import { enrichedLaps } from "../../../silver/openf1/enriched_laps.js";
import { lapTimeline } from "../../../silver/openf1/lap_timeline.js";
import { pitVisits } from "../../../silver/openf1/pit_visits.js";
import { sessionLoads } from "../../../silver/openf1/session_loads.js";
import { trackStatus } from "../../../silver/openf1/track_status.js";
import { tyreStints } from "../../../silver/openf1/tyre_stints.js";

/** What is worked out from the laps of each session. */
export const SESSION_TABLES: readonly Table[] = [
  lapTimeline,
  trackStatus,
  pitVisits,
  tyreStints,
  deletedLaps,
  enrichedLaps,
  sessionLoads,
  constructorStandings,
  driverPerformanceMetrics,
  lapFeatures,
  lapProgression,
  lapTelemetry,
  neutralisations,
  qualifyingResults,
  raceLaps,
  racePace,
  racePitStops,
  sessionCoverage,
  sessionResults,
  stints,
  trackMap,
];
