import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS, STAND_IN_IDS } from "../../schemas/formula1/history-columns.js";
import { RULINGS_MACROS, STAND_IN_MACROS, TOTALS_MACROS } from "./macros.js";

// Nothing here may tell whether OpenF1 also has a race of the history, or every backfill would wake the history's tables.
export const raceCalendar = defineTable({
  name: "silver.race_calendar",
  description: "Every Grand Prix in any source's calendar, with what the lake holds of its results and what it lacks.",
  grain: "race",
  key: ["race_id"],
  inputs: [
    "silver.listed_races",
    "silver.circuits",
    "silver.decided_results",
    "silver.session_map",
    "silver.cleaned_sessions",
  ],
  sql: new URL("race_calendar.sql", import.meta.url),
  macros: [RULINGS_MACROS, STAND_IN_MACROS, TOTALS_MACROS],
  caveats: [STAND_IN_IDS, "A race after the lake's latest result is no gap, since it may not have been run."],
  columns: {
    ...RACE_LABELS,
    ...history("circuit_id", "circuit_name", "country", "is_final_round"),
    is_cancelled: column.boolean(
      "OpenF1 has the Grand Prix as cancelled. Another source still lists it, or its sprint stands.",
    ),
    ...history("has_sprint"),
    has_result: column.boolean("One of the sources has the result of the Grand Prix."),
    has_sprint_result: column.boolean("One of the sources has the result of the sprint."),
    is_in_history: column.boolean("The history has the result of the Grand Prix."),
    ...history("is_provisional"),
    accepts_published_standings: column.boolean(
      "The history's standings after this round can be believed: it has the result, or no results at all, and none of its points so far were overruled.",
    ),
    accepts_f1db_standings: column.boolean("F1DB's can be believed: none of its points so far were overruled."),
    gap: column.text("Why the race cannot be added to the standings. Null when it can, or is still to come."),
    follows_gap: column.boolean("This round or an earlier one of the season has a gap."),
    missing_since: column.integer("The first season of which results up to this race are missing. Null when none are."),
  },
  checks: [
    {
      name: "the history has the results of every race before its latest",
      severity: "warn",
      sql: `select season, race_id, race_ref, 'missing' as severity,
          concat(season, ' ', race_name, ' cannot be counted, because ', gap, '. Totals that need it are marked as partial.') as doubt
        from built
        qualify gap is not null and race_date <= max(race_date) filter (has_result and not is_provisional) over ()
        order by race_ref desc`,
    },
  ],
});
