import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";

export const pitLosses = defineTable({
  name: "gold.pit_losses",
  description: "What a routine pit stop cost in each race, under green, a virtual safety car and a safety car.",
  grain: "race or sprint, and track status with a measured stop",
  key: ["session_key", "track_status"],
  ...BY_SESSION,
  inputs: ["gold.race_pit_stops"],
  sql: new URL("pit_losses.sql", import.meta.url),
  macros: [new URL("race_pit_stops.macros.sql", import.meta.url)],
  caveats: [
    "Stops on wet tyres, with a penalty, or 5 s slower than the race's median are left out, so a wet race can have no row.",
    "Under a safety car it is the loss before the queue forms. The queue then closes the gaps, and only the lost places remain.",
  ],
  columns: {
    ...SESSION_LABELS,
    ...RACE_REFS,
    track_status: column.text("`green`, `virtual_safety_car` or `safety_car`."),
    stops: column.integer("Routine stops whose loss could be measured.", { required: true }),
    loss_s: column.double("Their median loss to the cars that stayed out. Null with fewer than three."),
    loss_spread_s: column.double("The range of the middle half of those losses."),
  },
});
