import { column } from "../../schemas/declare/column.js";
import { chainSteps } from "../../schemas/declare/steps.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { ENTRY_LABELS, LAP_KEY } from "../../silver/openf1/race-columns.js";

export const raceOvertakes = defineTable({
  name: "gold.race_overtakes",
  description: "Who passed whom in races and sprints: on track, at the start, in the pits or through an incident.",
  grain: "change of order between two cars",
  key: [...LAP_KEY, "sector", "passed_driver_number"],
  ...BY_SESSION,
  inputs: [
    "silver.enriched_laps",
    "silver.session_entries",
    "silver.cleaned_race_control",
    "silver.pit_visits",
    "silver.track_status",
  ],
  emptyWithout: ["silver.enriched_laps"],
  sql: chainSteps(new URL("race_overtakes/", import.meta.url), [
    "restart_laps",
    "timed_crossings",
    "starters",
    "swaps",
    "race_overtakes",
  ]),
  macros: [
    new URL("../../silver/openf1/laps.macros.sql", import.meta.url),
    new URL("race_overtakes.macros.sql", import.meta.url),
  ],
  caveats: [
    "For overtakes in the usual sense, take `kind = 'on_track'`. Swaps between team-mates are among them, and lapping is not.",
    "Passes on missing laps are not seen. Count with `gold.session_results`, where such totals are null.",
  ],
  columns: {
    ...ENTRY_LABELS,
    lap_number: column.integer("The lap on which the driver got ahead."),
    sector: column.integer("The sector, 1 to 3, at whose end the driver was first timed ahead."),
    passed_driver_number: column.integer("Number of the car that was passed."),
    passed_driver_ref: column.text("Its `driver_ref`."),
    passed_driver_name: column.text("Its driver's name."),
    passed_constructor_ref: column.text("Its `constructor_ref`."),
    position: column.integer("The driver's place at the end of that sector. Null when a car was not timed there."),
    kind: column.text(
      "`on_track`; `start` (lap 1 or a standing restart); `pit`; or `incident` (the other car was in trouble or stopped, " +
        "or the race was neutralised). Null when missing laps hide how it happened.",
    ),
  },
});
