import { defineTable } from "../../schemas/declare/table.js";
import { SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const sessionMap = defineTable({
  name: "silver.session_map",
  description:
    "The history's race for each OpenF1 session: the one of the same season within two days of the Grand Prix.",
  grain: "session of a Grand Prix weekend",
  key: ["session_key"],
  inputs: ["silver.cleaned_sessions", "silver.races"],
  sql: new URL("session_map.sql", import.meta.url),
  caveats: [
    "Tests and cancelled weekends have no rows.",
    "`race_id` is null when the history lacks the race. Round and date then come from OpenF1's calendar.",
  ],
  columns: { ...SESSION_LABELS, ...history("race_id", "round", "race_date") },
  checks: [
    {
      name: "a race belongs to one weekend",
      sql: "select race_id from built where race_id is not null group by all having count(distinct meeting_key) > 1",
    },
    {
      name: "every weekend of a season that the history has is found in it",
      sql: "select * from built semi join silver.races using (season) where race_id is null and session_name = 'Race'",
      severity: "warn",
    },
  ],
});
