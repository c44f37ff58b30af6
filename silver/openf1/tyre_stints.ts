import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";
import { cleanedStints } from "./cleaned_stints.js";
import { raceColumns } from "./race-columns.js";

export const tyreStints = defineTable({
  name: "silver.tyre_stints",
  description: "OpenF1's stints, lined up with the pit visits so that every lap belongs to exactly one.",
  grain: "session, driver and stint",
  key: ["session_key", "driver_number", "stint_number"],
  ...BY_SESSION,
  inputs: ["silver.cleaned_stints", "silver.pit_visits", "silver.lap_timeline", "silver.session_entries"],
  sql: new URL("tyre_stints.sql", import.meta.url),
  macros: [new URL("tyre_stints.macros.sql", import.meta.url)],
  caveats: ["Stints are renumbered, so the numbers can differ from those in `silver.cleaned_stints`."],
  columns: {
    ...SESSION_KEYS,
    ...shared("driver_number"),
    ...raceColumns("stint_number", "first_lap", "last_lap", "compound"),
    ...columnsOf(cleanedStints.columns, "tyre_age_at_start_laps"),
    ...raceColumns("is_tyre_data_doubtful"),
    doubt_reason: column.text(
      "Why: `misplaced` against the stops, `impossible_age`, `one_compound` for a whole dry race, or `cut_short` before the finish.",
    ),
  },
  checks: [
    check.holds("a stint has at least one lap", "last_lap >= first_lap"),
    {
      name: "a driver's stints run from lap 1 without gap or overlap",
      sql: `select session_key, driver_number from built
        group by all having min(first_lap) <> 1 or sum(last_lap - first_lap + 1) <> max(last_lap)`,
    },
  ],
});
