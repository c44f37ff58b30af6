import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { sessionEntries } from "../../silver/joined/session_entries.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";
import { RACE_TALLIES } from "./race_tallies.js";
import { SESSION_BESTS } from "./session_bests.js";

export const sessionResults = defineTable({
  name: "gold.session_results",
  description:
    "Use for the official classification of any session since 2023, with the grid, places gained, passes, stops and " +
    "tyres. For earlier races, see `gold.grand_prix_results`. To rank drivers by lap time, see " +
    "`gold.driver_performance_metrics`.",
  grain: "session and driver in the result",
  key: ["session_key", "driver_number"],
  ...BY_SESSION,
  inputs: [
    "silver.session_entries",
    "silver.enriched_laps",
    "silver.pit_visits",
    "silver.tyre_stints",
    "silver.cleaned_stints",
    "silver.cleaned_race_control",
    "gold.session_coverage",
    "gold.race_overtakes",
    "gold.race_penalties",
  ],
  sql: new URL("session_results.sql", import.meta.url),
  macros: [
    new URL("../../silver/openf1/laps.macros.sql", import.meta.url),
    new URL("../../silver/openf1/tyre_stints.macros.sql", import.meta.url),
    new URL("session_bests.macros.sql", import.meta.url),
    new URL("race_tallies.macros.sql", import.meta.url),
  ],
  caveats: [
    "A driver's best sectors and speeds are null when a missing lap could be better, and so are all their ranks in that session.",
    "`fastest_legal_lap_s` is null when a missing lap could be faster. `gold.driver_performance_metrics` has the fastest held.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...raceColumns("session_kind", "session_start"),
    ...columnsOf(sessionEntries.columns, "position"),
    result_status: column.text("`finished`, `did not finish`, `did not start`, `disqualified` or `not classified`.", {
      required: true,
    }),
    ...raceColumns("grid_position"),
    positions_gained: column.integer("Grid slot minus classified place. Null without either."),
    ...columnsOf(
      sessionEntries.columns,
      "points",
      "laps_completed",
      "duration_s",
      "gap_to_leader_s",
      "gap_to_leader_laps",
    ),
    ...raceColumns("fastest_legal_lap_s"),
    laps_led: column.integer(
      "Laps that the driver ended in front. Null when the driver may have led a lap whose order is unknown.",
    ),
    ...raceColumns("pit_stops"),
    tyre_strategy: column.text("The compounds in order, such as MEDIUM > HARD. An unknown one is ?."),
    ...columnsOf(sessionEntries.columns, "is_provisional"),
    ...raceColumns("is_tyre_data_doubtful", "is_missing_laps"),
    ...SESSION_BESTS,
    ...RACE_TALLIES,
    ...columnsOf(sessionEntries.columns, "has_doubtful_place"),
  },
  checks: [
    check.holds(
      "nobody leads more laps than they drove",
      "laps_led <= laps_completed + 1 or result_status = 'disqualified' or laps_led = 0",
    ),
  ],
});
