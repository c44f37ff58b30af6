import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { sessionEntries } from "../../silver/joined/session_entries.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";
import { racePace } from "../sessions/race_pace.js";

export const raceForm = defineTable({
  name: "gold.race_form",
  description:
    "Use for a driver's pace and results over the latest five grands prix of a season that the lake holds. For form " +
    "across seasons since 1950, see `gold.driver_form`.",
  grain: "grand prix and driver",
  key: ["session_key", "driver_number"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: ["silver.session_entries", "gold.race_pace"],
  sql: new URL("race_form.sql", import.meta.url),
  caveats: ["The window includes the race itself, so it is no feature for predicting that race."],
  columns: {
    ...ENTRY_LABELS,
    ...shared("is_provisional"),
    ...raceColumns("session_start"),
    ...columnsOf(sessionEntries.columns, "position", "points"),
    ...columnsOf(racePace.columns, "pace_rank", "pace_gap_pct"),
    races_in_window: column.integer("Grands prix in the window: this one and up to four before it."),
    avg_position_5race: column.double("Mean classified place in the window. Null if one of its races has no result."),
    points_5race: column.double("Grand prix points in the window. Null if those of one race are unknown."),
    avg_pace_gap_5race_pct: column.double("Mean of `pace_gap_pct` in the window."),
  },
});
