import type { Columns } from "../../schemas/declare/column.js";
import { DRIVER_REFS, RACE_REFS, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";

/** Fewer labels than a lap has elsewhere, since each is sorted and written a million times a race. */
export const TELEMETRY_LABELS: Columns = {
  ...SESSION_KEYS,
  ...RACE_REFS,
  ...shared("session_name", "driver_number"),
  ...DRIVER_REFS,
  ...shared("constructor_ref", "lap_number"),
};

export const FILE_PER_SESSION = { partitionBy: "session_key", rebuildBy: "session_key" } as const;
