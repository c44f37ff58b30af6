import { column, columnsOf, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { cleanedSessionResult } from "../openf1/cleaned_session_result.js";
import { ENTRY_LABELS, raceColumns } from "../openf1/race-columns.js";
import {
  EVIDENCE_MACROS,
  NAME_MACROS,
  OPENF1_RESULT_MACROS,
  PARTICIPATION_MACROS,
  SESSION_MACROS,
  STAND_IN_MACROS,
} from "./macros.js";
import { RESULT_CHECKS } from "./result-checks.js";

export const sessionEntries = defineTable({
  name: "silver.session_entries",
  description:
    "Every car that took part in a session, with its driver, grid slot and result: " +
    "that of `silver.decided_results` for a race, sprint or qualifying, and otherwise OpenF1's.",
  grain: "session and driver",
  key: ["session_key", "driver_number"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: [
    "silver.cleaned_sessions",
    "silver.cleaned_drivers",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "silver.cleaned_laps",
    "silver.session_map",
    "silver.driver_map",
    "silver.team_map",
    "silver.decided_results",
    "silver.constructors",
  ],
  sql: new URL("session_entries.sql", import.meta.url),
  emptyWithout: ["silver.driver_map"],
  macros: [EVIDENCE_MACROS, NAME_MACROS, PARTICIPATION_MACROS, OPENF1_RESULT_MACROS, SESSION_MACROS, STAND_IN_MACROS],
  caveats: [
    "A listed car with no lap and no result has no row, except in a race whose result is still missing.",
    "OpenF1's points, times and grid slots are null where they break the sport's rules. The cleaned tables have them as sent.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...shared("country_code", "headshot_url", "circuit_short_name"),
    ...raceColumns("session_kind", "session_start", "grid_position"),
    is_pit_lane_start: column.boolean(
      "The car started from the pit lane, by F1DB or else the history, which from 2025 gives such cars the last slots instead. Null without either.",
    ),
    has_result: column.boolean("A source's result lists this car.", { required: true }),
    ...marked({ required: true }, shared("is_provisional")),
    ...columnsOf(cleanedSessionResult.columns, "position", "laps_completed", "points", "is_dnf", "is_dns", "is_dsq"),
    ...columnsOf(cleanedSessionResult.columns, "duration_s", "gap_to_leader_s", "gap_to_leader_laps"),
    ...columnsOf(cleanedSessionResult.columns, "q1_s", "q2_s", "q3_s"),
    ...history("is_fastest_lap"),
    has_doubtful_place: column.boolean("Another car has this place too, or the official times contradict it.", {
      required: true,
    }),
  },
  checks: RESULT_CHECKS,
});
