import { check } from "../../schemas/check.js";
import { column, columnsOf } from "../../schemas/column.js";
import { BY_SESSION, SESSION_LABELS, shared } from "../../schemas/dictionary.js";
import { defineTable } from "../../schemas/table.js";
import { cleanedLaps } from "./cleaned_laps.js";

export const enrichedLaps = defineTable({
  name: "silver.enriched_laps",
  description: "Every lap with its driver and flags. Flags never drop a lap, and neither does an unknown driver.",
  grain: "session, driver and lap",
  key: ["session_key", "driver_number", "lap_number"],
  ...BY_SESSION,
  inputs: ["silver.cleaned_laps", "silver.cleaned_sessions", "silver.cleaned_drivers"],
  sql: new URL("enriched_laps.sql", import.meta.url),
  columns: {
    ...SESSION_LABELS,
    ...shared("driver_number", "full_name", "name_acronym", "team_name", "team_colour", "country_code", "headshot_url"),
    ...shared("lap_number", "lap_duration_s"),
    ...columnsOf(cleanedLaps.columns, "date_start", "sector_1_s", "sector_2_s", "sector_3_s"),
    ...columnsOf(cleanedLaps.columns, "i1_speed_kph", "i2_speed_kph", "st_speed_kph"),
    is_pit_out_lap: column.boolean("The lap began in the pit lane.", { required: true }),
    is_valid_lap: column.boolean("The plain rule: timed, not marked pit-out, and not impossibly short.", {
      required: true,
    }),
  },
  checks: [
    check.sameTotal("every lap is kept once", "select count(*) from built", "select count(*) from silver.cleaned_laps"),
  ],
});
