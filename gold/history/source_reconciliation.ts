import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const sourceReconciliation = defineTable({
  name: "gold.source_reconciliation",
  description:
    "OpenF1 beside the history, for each race, sprint and qualifying that both have. " +
    "`where not sources_agree` lists the differences, which never fail a run.",
  grain: "session, driver and measure",
  // A driver can be missing from either source, so neither one's id is always there.
  key: [],
  rebuildBy: "meeting_key",
  inputs: [
    "silver.session_map",
    "silver.driver_map",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "gold.driver_performance_metrics",
    "silver.results",
    "silver.sprint_results",
    "silver.qualifying",
    "silver.drivers",
  ],
  emptyWithout: ["silver.session_map", "silver.results"],
  sql: new URL("source_reconciliation.sql", import.meta.url),
  caveats: [
    "OpenF1's fastest lap is the fastest valid lap fetched, so missing laps show as a difference.",
    "OpenF1 gives a slot to a car that started from the pit lane, where the history may give none.",
  ],
  columns: {
    ...SESSION_LABELS,
    ...history("race_id", "round", "driver_id", "driver_number", "full_name"),
    ...RACE_REFS,
    ...DRIVER_REFS,
    measure: column.text("position, grid_position, points, laps_completed, race_time_s or fastest_lap_s.", {
      required: true,
    }),
    openf1_value: column.double("What OpenF1 says. A null position is not classified, or not listed."),
    history_value: column.double("What the history says."),
    difference: column.double("OpenF1's value minus the history's."),
    sources_agree: column.boolean("The two are the same, times to the millisecond.", { required: true }),
  },
});
