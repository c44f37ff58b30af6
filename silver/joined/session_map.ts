import { defineTable } from "../../schemas/declare/table.js";
import { RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { REF_MACROS } from "./macros.js";

export const sessionMap = defineTable({
  name: "silver.session_map",
  description:
    "The Grand Prix that each OpenF1 session belongs to. In `silver.listed_races` it is the race of the same season " +
    "within two days, or else at the same circuit.",
  grain: "session of a Grand Prix weekend",
  key: ["session_key"],
  rebuildBy: "season",
  inputs: ["silver.cleaned_sessions", "silver.cleaned_meetings", "silver.listed_races"],
  sql: new URL("session_map.sql", import.meta.url),
  emptyWithout: ["silver.cleaned_sessions"],
  macros: REF_MACROS,
  caveats: [
    "Tests and cancelled weekends have no rows.",
    "`race_id` is null when the history and F1DB lack the race. Round and date then come from OpenF1's calendar, " +
      "and a round that they give to another race is replaced by one after the season's last.",
  ],
  columns: { ...SESSION_LABELS, ...history("race_id", "round", "race_date"), ...RACE_REFS },
  checks: [
    {
      name: "a race belongs to one weekend",
      sql: "select race_id from built where race_id is not null group by all having count(distinct meeting_key) > 1",
    },
    {
      name: "every weekend of a season that the history has is found in it",
      sql: `select distinct season, meeting_key, race_ref, concat(season, ' ', coalesce(meeting_name, circuit_ref),
          ': the other sources'' calendar has later races but not this one, so it is counted as round ', round, '.') as doubt
        from built
        join (select season, max(race_date) as last_date from silver.listed_races group by season) using (season)
        where race_id is null and race_date < last_date`,
      severity: "warn",
    },
  ],
});
