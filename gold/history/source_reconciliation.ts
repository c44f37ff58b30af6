import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RANK_MACROS, SESSION_MACROS } from "../../silver/joined/macros.js";

export const sourceReconciliation = defineTable({
  name: "gold.source_reconciliation",
  description:
    "The sources side by side, wherever two or more speak of a race, sprint or qualifying, with the value that Gold shows. " +
    "`where not sources_agree` lists the differences, which never fail a run.",
  grain: "session, driver and measure",
  // A driver who shared cars has a row for each.
  key: [],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: [
    "silver.source_results",
    "silver.decided_results",
    "silver.session_map",
    "silver.cleaned_session_result",
    "silver.race_calendar",
    "silver.listed_races",
    "gold.driver_performance_metrics",
  ],
  emptyWithout: ["silver.listed_races"],
  sql: new URL("source_reconciliation.sql", import.meta.url),
  macros: [SESSION_MACROS, RANK_MACROS],
  caveats: [
    "`session_key`, `meeting_key` and `meeting_name` are null for a session that OpenF1 does not list.",
    "OpenF1's fastest lap is the fastest valid lap fetched, so missing laps show as a difference. It has no vote.",
    "OpenF1 gives a slot to a car that started from the pit lane, where F1DB gives none.",
  ],
  columns: {
    ...SESSION_LABELS,
    ...history("race_id", "round", "driver_id", "driver_number", "full_name"),
    ...RACE_REFS,
    ...DRIVER_REFS,
    measure: column.text(
      "position, grid_position, points, laps_completed, race_time_s, fastest_lap_s, q1_s, q2_s or q3_s.",
      { required: true },
    ),
    openf1_value: column.double("What OpenF1 says."),
    history_value: column.double("What the history says."),
    difference: column.double("OpenF1's value minus the history's."),
    sources_agree: column.boolean("All of `sources` say the same, times to the millisecond.", { required: true }),
    f1db_value: column.double("What F1DB says."),
    decided_value: column.double("What the rest of Gold shows."),
    sources: column.textList("The sources that say something. A null from one of these means no place, or no slot."),
  },
});
