import type { Table } from "../../../schemas/declare/table.js";
import { driverMap } from "../../../silver/joined/driver_map.js";
import { entrants } from "../../../silver/joined/entrants.js";
import { sessionEntries } from "../../../silver/joined/session_entries.js";
import { sessionMap } from "../../../silver/joined/session_map.js";
import { teamMap } from "../../../silver/joined/team_map.js";

/** Who drove what in each of OpenF1's sessions, and who they are in the history. */
export const ENTRY_TABLES: readonly Table[] = [entrants, driverMap, sessionMap, teamMap, sessionEntries];
