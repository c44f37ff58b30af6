import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { DRIVER_LABELS } from "../../silver/openf1/race-columns.js";
import { SEASON_TOTALS } from "./season-totals.js";

export const seasonDrivers = defineTable({
  name: "gold.season_drivers",
  description: "The drivers' season so far, added up from the results and laps in the lake.",
  grain: "season and driver",
  key: ["season", "driver_number"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: ["silver.session_entries", "gold.race_pace", "gold.session_results", "silver.cleaned_championship_drivers"],
  sql: new URL("season_drivers.sql", import.meta.url),
  caveats: [
    "Only sessions in the lake count: compare `races_held` with the calendar. `gold.driver_championship` has the standings.",
    "The team and the number are the driver's latest.",
  ],
  columns: {
    ...shared("season"),
    ...DRIVER_LABELS,
    ...SEASON_TOTALS,
    fastest_laps: column.integer(
      "Grands prix in which the driver set the fastest legal lap held, disqualified cars aside.",
    ),
    retirements: column.integer("Grands prix not finished."),
    avg_positions_gained: column.double("Mean of grid slot minus classified place in grands prix."),
  },
  checks: [
    check.warnOnly({
      name: "every driver who scored in a race is in the feed's championship table, where there is one",
      sql: `select session_key, driver_number from silver.session_entries
    semi join silver.cleaned_championship_drivers using (session_key)
    anti join silver.cleaned_championship_drivers using (session_key, driver_number)
    where points > 0`,
    }),
  ],
});
