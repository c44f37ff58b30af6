import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, STAND_IN_IDS } from "../../schemas/formula1/history-columns.js";
import { results } from "../../silver/history/results.js";
import { classifications } from "../../silver/joined/classifications.js";

const { session_name: _, ...RESULT } = classifications.columns;

export const grandPrixResults = defineTable({
  name: "gold.grand_prix_results",
  description:
    "Use for any Grand Prix result since 1950, from whichever source has it. For other sessions, and for stops and " +
    "tyres, see `gold.session_results`.",
  grain: results.grain,
  key: ["result_id"],
  rebuildBy: "season",
  inputs: ["silver.classifications", "gold.grand_prix_pace", "gold.session_results"],
  emptyWithout: ["silver.classifications"],
  sql: new URL("grand_prix_results.sql", import.meta.url),
  caveats: [...(results.caveats ?? []), STAND_IN_IDS, "A provisional result has no fastest lap."],
  columns: {
    ...columnsOf(RESULT, ...Object.keys(RESULT)),
    positions_gained: column.integer("Grid slot minus classified place. Null without either."),
    gap_to_winner_laps: column.integer("Laps a classified car was behind, worked out from laps completed."),
    gap_to_winner_ms: column.integer("Time behind the winner, for cars on the same lap."),
    ...history("top_3"),
    has_doubtful_status: column.boolean("The status says Finished, yet the car completed fewer laps than the winner."),
    laps_led: column.integer(
      "Laps that the driver ended in front, from OpenF1's laps or the history's lap times. Null where those are missing.",
    ),
  },
  checks: [
    {
      name: "a race has at most one pole",
      sql: "select race_id from built where is_pole group by all having count(*) > 1",
    },
    {
      name: "a car that finished completed the distance",
      severity: "warn",
      sql: `select season, race_id, race_ref, driver_id, driver_ref,
          concat(season, ' ', race_name, ', Race: ', driver_name, ' is listed as Finished after ', laps_completed,
            ' laps, fewer than the winner. The status is kept and marked.') as doubt
        from built where has_doubtful_status order by race_ref desc`,
    },
  ],
});
