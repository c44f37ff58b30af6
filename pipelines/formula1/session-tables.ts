import { sessionEntries } from "../../silver/openf1/session_entries.js";
import { lapTimeline } from "../../silver/openf1/lap_timeline.js";
import { trackStatus } from "../../silver/openf1/track_status.js";
import { pitVisits } from "../../silver/openf1/pit_visits.js";
import { tyreStints } from "../../silver/openf1/tyre_stints.js";
import { deletedLaps } from "../../silver/openf1/deleted_laps.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { constructorStandings } from "../../gold/sessions/constructor_standings.js";
import { driverPerformanceMetrics } from "../../gold/sessions/driver_performance_metrics.js";
import { lapProgression } from "../../gold/sessions/lap_progression.js";
import type { Table } from "../../schemas/table.js";

/** What is worked out from OpenF1's sessions. */
export const SESSION_TABLES: readonly Table[] = [
  sessionEntries,
  lapTimeline,
  trackStatus,
  pitVisits,
  tyreStints,
  deletedLaps,
  enrichedLaps,
  constructorStandings,
  driverPerformanceMetrics,
  lapProgression,
];
