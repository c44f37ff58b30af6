import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { driverDoubt } from "../../silver/openf1/doubts.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";
import { tyreStints } from "../../silver/openf1/tyre_stints.js";

export const stints = defineTable({
  name: "gold.stints",
  description: "Tyre stints with their pace and how fast it fell away.",
  grain: "session, driver and stint",
  key: ["session_key", "driver_number", "stint_number"],
  ...BY_SESSION,
  inputs: ["silver.tyre_stints", "silver.session_entries", "silver.enriched_laps"],
  emptyWithout: ["silver.tyre_stints"],
  sql: new URL("stints.sql", import.meta.url),
  macros: [new URL("stints.macros.sql", import.meta.url)],
  caveats: [
    "`degradation_s` has traffic, tyre saving and changing grip in it, and is often negative. `gold.tyre_wear` pools the field.",
    "The fuel effect is an assumed 0.06% of the lap time per lap.",
  ],
  columns: {
    ...ENTRY_LABELS,
    ...raceColumns("stint_number", "compound", "first_lap", "last_lap"),
    stint_laps: column.integer("Length of the stint."),
    ...columnsOf(tyreStints.columns, "tyre_age_at_start_laps"),
    ...raceColumns("clean_laps", "median_clean_lap_s"),
    lap_time_trend_s: column.double(
      "Change in clean lap time from one lap to the next, by least squares. Null with under five.",
    ),
    degradation_s: column.double(
      "That trend with the gain from burning fuel added back: the time lost per lap of tyre age. Null on a wet or drying track.",
    ),
    ...columnsOf(tyreStints.columns, "is_tyre_data_doubtful", "doubt_reason"),
  },
  checks: [
    driverDoubt(
      "stints fit the stops, and tyre ages are possible",
      "from built where doubt_reason in ('misplaced', 'impossible_age')",
      `'OpenF1 gives ', who, ' ', concat_ws(', and ',
        if(bool_or(doubt_reason = 'misplaced'), 'tyre changes that do not match the pit stops', null),
        if(bool_or(doubt_reason = 'impossible_age'), 'tyres of an impossible age', null)
      ), ', so the stints follow the stops, doubtful ages are left unknown, and the rows are marked.'`,
    ),
    driverDoubt(
      "a dry race is finished on two compounds",
      "from built where doubt_reason = 'one_compound'",
      "'OpenF1 has ', who, ' finish on one dry compound, which the rules forbid, so the stints are marked as doubtful.'",
    ),
  ],
});
