import type { CleanTableDeclaration } from "../../schemas/declare/clean-table.js";
import { sessionTitle } from "./doubts.js";

/** OpenF1 keys a classification by its line, so a car that moved can stand on two. The better place is kept. */
export function listedOnce(list: string, place: string): Pick<CleanTableDeclaration, "inputs" | "prefer" | "checks"> {
  return {
    inputs: ["silver.cleaned_sessions"],
    prefer: place,
    checks: [
      {
        name: `a car has one place in the ${list}`,
        severity: "warn",
        sql: `select season, meeting_key, session_key, driver_number,
            concat(${sessionTitle("min")}, 'OpenF1''s ${list} gives car ', driver_number, ' several places. The best, ',
              min(${place}), ', is kept.') as doubt
          from screened
          left join (select session_key, meeting_name, session_name from silver.cleaned_sessions) using (session_key)
          where reject_reason is null
          group by season, meeting_key, session_key, driver_number
          having count(distinct coalesce(${place}, 0)) > 1`,
      },
    ],
  };
}
