import { check } from "../../schemas/declare/check.js";
import { column, columnsOf, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { enrichedLaps } from "../../silver/openf1/enriched_laps.js";
import { ENTRY_LABELS, LAP_KEY, raceColumns } from "../../silver/openf1/race-columns.js";

export const lapFeatures = defineTable({
  name: "gold.lap_features",
  description:
    "Use to train a model on race laps: what was known as each lap ended, and what happened on the next. To follow a " +
    "race, see `gold.race_laps`.",
  grain: "session, driver and lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "silver.pit_visits", "silver.session_entries"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("lap_features.sql", import.meta.url),
  caveats: [
    "Split training and test data by `session_start`: laps of one race are not independent, and `session_key` is not in order of time.",
    "Timestamps, stints and pit visits are the repaired ones, so they can be more complete than a live feed was.",
    "A mistimed lap has no time here.",
  ],
  columns: {
    ...marked({ role: "id" }, { ...ENTRY_LABELS, ...raceColumns("is_tyre_data_doubtful") }),
    ...raceColumns("session_start"),
    ...marked(
      { role: "feature" },
      {
        ...shared("lap_number", "lap_duration_s"),
        ...columnsOf(enrichedLaps.columns, "sector_1_s", "sector_2_s", "sector_3_s", "st_speed_kph"),
        previous_lap_s: column.double("Time of the lap before. Null when that lap is missing."),
        second_previous_lap_s: column.double("Time of the lap before that. Null when either is missing."),
        recent_pace_s: column.double("Median of this and four earlier laps, without first, pit and neutralised laps."),
        best_lap_so_far_s: column.double("The driver's fastest valid lap up to this one."),
        pit_visits_so_far: column.integer("The driver's in-laps up to this one."),
        ...raceColumns(
          "running_position",
          "gap_to_leader_s",
          "interval_s",
          "stint_number",
          "compound",
          "tyre_age_laps",
        ),
        ...columnsOf(
          enrichedLaps.columns,
          "is_pit_in_lap",
          "is_pit_out_lap",
          "is_safety_car",
          "is_virtual_safety_car",
          "is_red_flag",
          "is_yellow_flag",
        ),
        ...columnsOf(enrichedLaps.columns, "air_temperature_c", "track_temperature_c", "is_raining"),
      },
    ),
    ...marked(
      { role: "label" },
      {
        next_lap_s: column.double("Time of the next lap. Null when it is missing or untimed."),
        pits_next_lap: column.boolean("The next lap is an in-lap. Null when it is missing."),
        is_next_lap_clean: column.boolean("The next lap is clean. Use it to choose rows, never as a feature."),
      },
    ),
  },
  checks: [
    check.sameTotal(
      "every race lap is kept once",
      "select count(*) from built",
      "select count(*) from silver.enriched_laps where session_kind = 'race' and not is_phantom_lap",
    ),
  ],
});
