import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS } from "../../schemas/formula1/history-columns.js";
import { results } from "../../silver/history/results.js";

export const grandPrixResults = defineTable({
  name: "gold.grand_prix_results",
  description: "Every Grand Prix result since 1950, with names in place of joins.",
  grain: results.grain,
  key: ["result_id"],
  inputs: [
    "silver.results",
    "silver.qualifying",
    "silver.races",
    "silver.circuits",
    "silver.drivers",
    "silver.constructors",
    "silver.status",
  ],
  sql: new URL("grand_prix_results.sql", import.meta.url),
  caveats: results.caveats,
  columns: {
    ...columnsOf(results.columns, "result_id"),
    ...RACE_LABELS,
    ...history(
      "circuit_id",
      "circuit_name",
      "country",
      "driver_id",
      "full_name",
      "driver_nationality",
      "driver_number",
    ),
    ...history("constructor_id", "constructor_name", "constructor_nationality", "grid_position", "position"),
    ...columnsOf(results.columns, "position_text", "position_order", "points", "laps_completed", "race_time_ms"),
    ...history("status"),
    positions_gained: column.integer("Grid slot minus classified place. Null without either."),
    gap_to_winner_laps: column.integer("Laps a classified car was behind, worked out from laps completed."),
    gap_to_winner_ms: column.integer("Time behind the winner, for cars on the same lap."),
    ...columnsOf(results.columns, "fastest_lap_ms", "fastest_lap_rank"),
    ...history("is_start", "top_3"),
    is_pole: column.boolean("The car had the first grid slot, or qualified first for a race whose grid is missing."),
    is_shared_drive: column.boolean("Another driver drove the same car in this race."),
    has_doubtful_status: column.boolean("The status says Finished, yet the car completed fewer laps than the winner."),
  },
  checks: [
    check.sameTotal("every result is kept once", "select count(*) from built", "select count(*) from silver.results"),
    {
      name: "each race has one winning car",
      sql: "select race_id from built group by all having count(distinct position_order) filter (position = 1) <> 1",
      severity: "warn",
    },
  ],
});
