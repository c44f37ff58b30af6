import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { ENTRY_LABELS, LAP_KEY } from "../../silver/openf1/race-columns.js";

export const pitBattles = defineTable({
  name: "gold.pit_battles",
  description: "Undercuts and overcuts: what stopping first gained against a close rival, and who came out ahead.",
  grain: "stop under green, and rival within 5 s who stopped one to five laps later",
  key: [...LAP_KEY, "rival_number"],
  ...BY_SESSION,
  inputs: ["gold.race_pit_stops", "silver.enriched_laps", "silver.session_entries"],
  emptyWithout: ["gold.race_pit_stops", "silver.enriched_laps"],
  sql: new URL("pit_battles.sql", import.meta.url),
  macros: [new URL("race_pit_stops.macros.sql", import.meta.url), new URL("pit_battles.macros.sql", import.meta.url)],
  caveats: [
    "An undercut worked when `is_ahead_after and not is_ahead_before`. The reverse is the rival's overcut.",
    "The gain holds everything that happened in between: tyres, traffic, the two crews and the cars' own pace.",
  ],
  columns: {
    ...ENTRY_LABELS,
    lap_number: column.integer("The in-lap of the driver, who stopped first."),
    rival_number: column.integer("Number of the rival's car."),
    rival_ref: column.text("The rival's `driver_ref`."),
    rival_name: column.text("The rival's name."),
    rival_constructor_ref: column.text("The rival's `constructor_ref`."),
    rival_lap_number: column.integer("The rival's in-lap.", { required: true }),
    gap_before_s: column.double("Time behind the rival as the driver's in-lap began. Negative when ahead.", {
      required: true,
    }),
    gap_after_s: column.double("The same at the end of the rival's out-lap. Null when either car was not timed there."),
    gained_s: column.double("The gap before minus the gap after. Positive when stopping first paid."),
    is_ahead_before: column.boolean("The driver was ahead of the rival before stopping.", { required: true }),
    is_ahead_after: column.boolean("The driver was ahead at the end of the rival's out-lap."),
    disturbed_by: column.text(
      "What else moved the gap: `neutralisation`, `extra_stop`, `penalty`, `slow_stop` (by 5 s) or `wet_tyres`. Null for a plain battle.",
    ),
  },
});
