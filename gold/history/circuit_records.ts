import { type Columns, column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { TALLY_MACROS } from "./tallies.js";

export const HOSTING: Columns = {
  races: column.integer("Grands Prix held."),
  first_season: column.integer("Season of the first."),
  last_season: column.integer("Season of the latest."),
};

export const LAYOUT_MACROS = new URL("layouts.macros.sql", import.meta.url);

export const circuitRecords = defineTable({
  name: "gold.circuit_records",
  description:
    "Use for each circuit's fastest laps and most frequent winners. For the lap records of its earlier layouts, see " +
    "`gold.lap_records`.",
  grain: "circuit that has held a Grand Prix",
  key: ["circuit_id"],
  inputs: [
    "silver.classifications",
    "silver.listed_races",
    "gold.grand_prix_pace",
    "silver.race_entries",
    "silver.race_calendar",
  ],
  emptyWithout: ["silver.classifications"],
  sql: new URL("circuit_records.sql", import.meta.url),
  macros: [...TALLY_MACROS, LAYOUT_MACROS],
  caveats: [
    "The lap times are those of the current layout. Only F1DB tells layouts apart: without it, Bahrain's are from the short outer loop of 2020.",
    "Without F1DB, race laps are known from 2004, or from 1996 with `lap_times.csv`; qualifying laps from 1994. A provisional race has only its qualifying laps.",
  ],
  columns: {
    ...history("circuit_id", "circuit_ref", "circuit_name", "country"),
    ...HOSTING,
    lap_record_ms: column.integer("Fastest known lap in a Grand Prix."),
    lap_record_driver: column.text("Who first set it."),
    lap_record_driver_ref: column.text("That driver's ref."),
    lap_record_season: column.integer("The season it was set in."),
    lap_record_race_name: column.text("The race it was set in."),
    qualifying_record_ms: column.integer("Fastest known lap in qualifying."),
    qualifying_record_driver: column.text("Who first set it."),
    qualifying_record_driver_ref: column.text("That driver's ref."),
    qualifying_record_season: column.integer("The season it was set in."),
    top_drivers: column.text("The driver with most wins here, or all who share that count."),
    top_driver_wins: column.integer("That count."),
    top_constructors: column.text("The constructor with most wins here, or all that share that count."),
    top_constructor_wins: column.integer("That count."),
    wins_from_pole_pct: column.double("Share of the races won from the first grid slot, of those whose pole is known."),
    ...MARKS,
  },
});
