import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { STAND_IN_IDS } from "../../schemas/formula1/history-columns.js";
import { RANK_MACROS, RULE_MACROS, TOTALS_MACROS } from "./macros.js";
import { CAR_KEY, RESULT_FACTS } from "./result-facts.js";

// Nothing here may tell whether OpenF1 merely agrees, or every backfill would wake the tables of the history.
export const decidedResults = defineTable({
  name: "silver.decided_results",
  description:
    "One answer for every race, sprint and qualifying. F1DB wins unless the other two agree against it, " +
    "then the history, then OpenF1. What a source lacks is filled from the next.",
  grain: "session, driver and car",
  key: CAR_KEY,
  rebuildBy: "season",
  inputs: ["silver.source_results"],
  sql: new URL("decided_results.sql", import.meta.url),
  macros: [RANK_MACROS, RULE_MACROS, TOTALS_MACROS],
  caveats: [STAND_IN_IDS],
  columns: {
    source: column.text("The first of f1db, history and openf1 that lists the car."),
    ...RESULT_FACTS,
    overruled_sources: column.textList("The sources that give the car other points than these."),
  },
  checks: [
    {
      name: "the sources agree on points",
      severity: "warn",
      sql: `with sides as (
          select race_id, session_name, driver_id, drive_number, bool_or(source = 'f1db') as has_f1db,
            string_agg(printf('%g by %s', points, source_title(source)), ', ' order by source_rank(source)) as sides
          from silver.source_results
          semi join (from built where len(overruled_sources) > 0) using (race_id, session_name, driver_id, drive_number)
          where has_wrong_points is not true
          group by all
        )
        select season, race_id, race_ref, driver_id, driver_ref,
          if(has_f1db and not list_contains(overruled_sources, 'f1db'), 'settled', 'marked') as severity,
          concat(season, ' ', race_name, ', ', session_name, ': the points of ', driver_name, ' are ', sides,
            printf('. The lake counts %g.', points)) as doubt
        from built join sides using (race_id, session_name, driver_id, drive_number)
        order by race_ref desc, doubt`,
    },
    {
      name: "every scorer of a source is in the decided result",
      severity: "warn",
      sql: `select season, race_id, race_ref, driver_id, driver_ref,
          concat(season, ' ', race_name, ', ', session_name, ': ', source_title(source), printf(' gives %g points to ', points),
            coalesce(driver_name, 'car ' || driver_number), ', whose place or car another source gives to somebody else. They are left out.') as doubt
        from silver.source_results anti join built using (race_id, session_name, driver_id, drive_number)
        where points > 0 order by race_ref desc, doubt`,
    },
  ],
});
