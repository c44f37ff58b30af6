import { check } from "../../schemas/declare/check.js";
import { columnsOf } from "../../schemas/declare/column.js";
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
  inputs: ["silver.cleaned_stints", "silver.pit_visits", "silver.lap_timeline"],
  sql: new URL("tyre_stints.sql", import.meta.url),
  caveats: ["Stints are renumbered, so the numbers can differ from those in `silver.cleaned_stints`."],
  columns: {
    ...SESSION_KEYS,
    ...shared("driver_number"),
    ...raceColumns("stint_number", "first_lap", "last_lap", "compound"),
    ...columnsOf(cleanedStints.columns, "tyre_age_at_start_laps"),
    ...raceColumns("is_tyre_data_doubtful"),
  },
  checks: [check.holds("a stint has at least one lap", "last_lap >= first_lap")],
});
