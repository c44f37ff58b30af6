import { doubts } from "../../../gold/quality/doubts.js";
import type { Table } from "../../../schemas/declare/table.js";
import { ENDPOINT_TABLES } from "./endpoints.js";
import { ENTRY_TABLES } from "./entries.js";
import { HISTORY_TABLES } from "./history.js";
import { HISTORY_FILE_TABLES } from "./history-files.js";
import { SEASON_TABLES } from "./seasons.js";
import { SESSION_TABLES } from "./sessions.js";
import { TELEMETRY_TABLES } from "./telemetry.js";

export const FORMULA1_TABLES: readonly Table[] = [
  ...ENDPOINT_TABLES,
  ...HISTORY_FILE_TABLES,
  ...ENTRY_TABLES,
  ...SESSION_TABLES,
  ...TELEMETRY_TABLES,
  ...SEASON_TABLES,
  ...HISTORY_TABLES,
  doubts,
];
