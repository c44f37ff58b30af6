import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { chainSteps } from "../../schemas/declare/steps.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, shared } from "../../schemas/formula1/columns.js";
import { pitVisits } from "../../silver/openf1/pit_visits.js";
import { ENTRY_LABELS, LAP_KEY, raceColumns } from "../../silver/openf1/race-columns.js";

export const racePitStops = defineTable({
  name: "gold.race_pit_stops",
  description:
    "Use for each pit stop in a race or sprint since 2023. For a driver's totals back to 1994, see " +
    "`gold.grand_prix_pit_stops`. Drive-throughs, stop-and-go penalties, red-flag waits and garage visits are left " +
    "out.",
  grain: "session, driver and in-lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: [
    "silver.pit_visits",
    "silver.session_entries",
    "silver.tyre_stints",
    "silver.enriched_laps",
    "silver.track_status",
    "gold.race_penalties",
  ],
  emptyWithout: ["silver.pit_visits"],
  sql: chainSteps(new URL("race_pit_stops/", import.meta.url), ["stop_losses", "race_pit_stops"]),
  macros: [new URL("race_pit_stops.macros.sql", import.meta.url)],
  caveats: [
    "A stop that OpenF1 has no pit row for is listed without durations. Lane time never stands in for `stop_duration_s`.",
    "A time penalty served at a stop is part of its durations and its loss.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...shared("lap_number"),
    stop_number: column.integer("The driver's stop, counted from 1.", { required: true }),
    ...columnsOf(pitVisits.columns, "lane_duration_s", "stop_duration_s"),
    lane_vs_median_s: column.double("Time in the pit lane minus the race's median, which makes circuits comparable."),
    lane_rank: column.integer("Rank in the race by time in the pit lane."),
    compound_before: column.text("Compound on the in-lap."),
    compound_after: column.text("Compound on the out-lap."),
    ...columnsOf(pitVisits.columns, "track_status", "evidence"),
    ...raceColumns("is_tyre_data_doubtful"),
    penalty_s: column.double("The time penalties served at this stop. Null when none is known."),
    loss_s: column.double(
      "Time lost to the cars that stayed out, over the sector before the line and the one after. " +
        "Null on wet tyres, in a safety car's queue, when the track status changed meanwhile, or with fewer than three such cars.",
    ),
  },
  checks: [check.holds("a car stands for no longer than it is in the lane", "stop_duration_s <= lane_duration_s")],
});
