import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { raceColumns } from "../../silver/openf1/race-columns.js";

export const tyreWear = defineTable({
  name: "gold.tyre_wear",
  description:
    "What a lap of tyre age cost on each compound, over the whole field, apart from fuel, track and traffic.",
  grain: "race or sprint with laps, and compound used",
  key: ["session_key", "compound"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "gold.session_coverage"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("tyre_wear.sql", import.meta.url),
  macros: [new URL("tyre_wear.macros.sql", import.meta.url), new URL("lap_regression.macros.sql", import.meta.url)],
  caveats: [
    "It is wear as driven: drivers save their tyres, and stop before they fail. It says nothing beyond `max_tyre_age_laps`.",
    "Only stops on different laps tell wear from fuel, so a sprint without stops has none. Nor has a wet or drying track.",
  ],
  columns: {
    ...SESSION_LABELS,
    ...RACE_REFS,
    ...raceColumns("compound"),
    wear_s: column.double(
      "Lap time lost with each lap of tyre age. Null with under four drivers, or an error over 0.03 s. The other estimates are then null too.",
    ),
    wear_error_s: column.double("Standard error of `wear_s`. A wear under twice this may be none at all."),
    offset_s: column.double(
      "A lap on a new set, minus one on a new set of `reference_compound`. Negative is faster. Null with an error over 0.3 s.",
    ),
    offset_error_s: column.double("Standard error of `offset_s`."),
    reference_compound: column.text("The compound with the most laps in the race's fit. Its own offset is 0."),
    fuel_and_track_s: column.double(
      "Change in lap time from one lap of the race to the next, as fuel burns and grip changes. One figure for the race.",
    ),
    traffic_loss_s: column.double("How much slower a lap with `is_in_traffic` was. One figure for the race."),
    laps: column.integer("Laps in the fit: clean, dry, after lap 2, on known tyres, and five or more to a stint.", {
      required: true,
    }),
    drivers: column.integer("Drivers who drove those laps.", { required: true }),
    max_tyre_age_laps: column.integer("Age of the oldest tyres among those laps."),
    is_missing_laps: column.boolean("The race lacks laps, so the fit rests on those held.", { required: true }),
  },
  checks: [
    check.holds(
      "an estimate has its error",
      "(wear_s is null) = (wear_error_s is null) and (offset_s is null) = (offset_error_s is null)",
    ),
  ],
});
