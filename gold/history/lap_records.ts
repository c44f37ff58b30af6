import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { HOSTING, LAYOUT_MACROS } from "./circuit_records.js";
import { TALLY_MACROS } from "./tallies.js";

export const lapRecords = defineTable({
  name: "gold.lap_records",
  description:
    "Use for the fastest lap ever set in a Grand Prix on each layout of a circuit, with who first set it and when. " +
    "For one row for each circuit, with its winners, see `gold.circuit_records`.",
  grain: "layout of a circuit that has held a Grand Prix",
  key: ["layout_ref"],
  inputs: ["silver.classifications", "silver.race_calendar", "silver.listed_races", "silver.f1db_races"],
  emptyWithout: ["silver.f1db_races"],
  sql: new URL("lap_records.sql", import.meta.url),
  macros: [...TALLY_MACROS, LAYOUT_MACROS],
  caveats: ["Only F1DB knows layouts, so the table is empty without it, or with a release from before it had them."],
  columns: {
    ...history("circuit_id", "circuit_ref", "circuit_name", "country", "layout_ref", "course_length_km"),
    is_current_layout: column.boolean("The circuit's latest Grand Prix, run or planned, is on this layout."),
    ...HOSTING,
    lap_record_ms: column.integer("The record. Null if no race there has a timed fastest lap."),
    lap_record_speed_kph: column.double("Average speed of that lap."),
    ...history("driver_ref", "driver_name", "driver_code", "constructor_ref", "constructor_name"),
    season: column.integer("The season it was set in."),
    ...history("race_ref", "race_name", "race_date"),
    is_partial: column.boolean(
      "The lake lacks the fastest lap of a race that was, or may have been, run on this layout.",
    ),
  },
});
