import { constructorStandings } from "../../gold/sessions/constructor_standings.js";
import { driverPerformanceMetrics } from "../../gold/sessions/driver_performance_metrics.js";
import { lapProgression } from "../../gold/sessions/lap_progression.js";
import type { Table } from "../../schemas/table.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";

/** What is worked out from OpenF1's sessions. */
export const SESSION_TABLES: readonly Table[] = [
  enrichedLaps,
  constructorStandings,
  driverPerformanceMetrics,
  lapProgression,
];
