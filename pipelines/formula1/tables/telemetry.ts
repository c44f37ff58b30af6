import { lapSamples } from "../../../gold/telemetry/lap_samples.js";
import { lapTraces } from "../../../gold/telemetry/lap_traces.js";
import { miniSectors } from "../../../gold/telemetry/mini_sectors.js";
import type { Table } from "../../../schemas/declare/table.js";

/** Car data by lap and by distance. */
export const TELEMETRY_TABLES: readonly Table[] = [lapSamples, lapTraces, miniSectors];
