import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { sessionEntries } from "../../silver/joined/session_entries.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";

export const racePace = defineTable({
  name: "gold.race_pace",
  description:
    "Use for who was fastest in a race or sprint since 2023. For earlier races, see `gold.grand_prix_pace`. Clean " +
    "laps are compared with the field's on the same lap, at equal tyre age.",
  grain: "race or sprint with clean laps, and driver",
  key: ["session_key", "driver_number"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "silver.session_entries", "gold.session_coverage"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("race_pace.sql", import.meta.url),
  macros: [new URL("race_pace.macros.sql", import.meta.url)],
  caveats: [
    "It is the pace driven. Traffic, damage, tyre saving and the choice of dry compound are not taken out.",
    "`position` is shown for comparison and is no input to the pace.",
  ],
  columns: {
    ...ENTRY_LABELS,
    pace_rank: column.integer(
      "Dense rank by pace. Null with under five compared laps, or under a quarter of the most that any driver has.",
    ),
    pace_gap_pct: column.double("How much slower a lap was than the fastest driver's."),
    pace_gap_s: column.double("The same gap as time on the race's median clean lap."),
    pace_error_pct: column.double("Standard error of the pace. Smaller gaps between drivers mean little."),
    ...raceColumns("clean_laps"),
    compared_laps: column.integer(
      "Clean laps that at least three other cars also drove cleanly on the same kind of tyre.",
    ),
    ...raceColumns("median_clean_lap_s"),
    ...columnsOf(sessionEntries.columns, "position"),
    ...raceColumns("is_missing_laps"),
    consistency_s: column.double(
      "Standard deviation of the driver's gap to the field on the same lap, so fuel and a drying track are no part of it.",
    ),
  },
  checks: [check.denseRanks("pace_rank", ["session_key"], "pace_gap_pct")],
});
