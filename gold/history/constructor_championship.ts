import { defineTable } from "../../schemas/declare/table.js";
import { history, RACE_LABELS, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { RECORDED_INPUTS } from "../../silver/joined/macros.js";
import { CHAMPIONSHIP_MACROS, HOW_DERIVED, STANDING, standingsChecks } from "./championship.js";

export const constructorChampionship = defineTable({
  name: "gold.constructor_championship",
  description:
    "Use for the constructors' championship standings after each round, since 1958. To rank teams by lap time in one " +
    "session, see `gold.constructor_standings`. " +
    HOW_DERIVED,
  grain: "season, round and constructor",
  key: ["race_id", "constructor_id"],
  rebuildBy: "season",
  inputs: [
    "silver.constructor_standings",
    "silver.classifications",
    "silver.race_calendar",
    "silver.scoring_rules",
    "silver.f1db_constructor_standings",
    "silver.listed_races",
    ...RECORDED_INPUTS,
  ],
  sql: new URL("constructor_championship.sql", import.meta.url),
  macros: CHAMPIONSHIP_MACROS,
  caveats: [
    "1961, 1995 and 2000 are always derived: the published totals keep points that were dropped or taken away.",
    "The source marks McLaren as excluded from the first round of 2007, though the ruling came in September.",
  ],
  columns: { ...RACE_LABELS, ...TEAM_LABELS, ...history("constructor_nationality"), ...STANDING },
  checks: standingsChecks("constructor"),
});
