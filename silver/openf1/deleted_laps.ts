import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";
import { cleanedRaceControl } from "./cleaned_race_control.js";
import { LAP_KEY } from "./race-columns.js";

export const deletedLaps = defineTable({
  name: "silver.deleted_laps",
  description: "Lap times that race control deleted, each tied to the lap it means.",
  grain: "deletion message",
  key: ["session_key", "message_id"],
  ...BY_SESSION,
  inputs: ["silver.cleaned_race_control", "silver.cleaned_sessions", "silver.cleaned_laps", "silver.lap_timeline"],
  sql: new URL("deleted_laps.sql", import.meta.url),
  macros: [new URL("laps.macros.sql", import.meta.url), new URL("deleted_laps.macros.sql", import.meta.url)],
  caveats: ["`lap_number` is null when the lap is not held, or the message gives neither a lap time nor a clock time."],
  columns: {
    ...SESSION_KEYS,
    ...columnsOf(cleanedRaceControl.columns, "message_id", "date"),
    ...shared("driver_number", "lap_number"),
    stated_time_s: column.double("The lap time that the message gives, if any."),
    deleted_reason: column.text("Why race control deleted the time, such as TRACK LIMITS AT TURN 4."),
    is_reinstated: column.boolean("The time was deleted and later given back.", { required: true }),
    matched_by: column.text("What identified the lap: `lap time`, `clock time` or `lap number`."),
  },
  checks: [check.references(LAP_KEY, "silver.lap_timeline")],
});
