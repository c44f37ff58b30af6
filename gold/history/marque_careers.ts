import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS } from "../../schemas/formula1/history-columns.js";
import { CAR_STARTS, CAREER, TALLIES, TALLIES_ADD_UP, TALLY_MACROS, TEAM_TALLY_MACROS } from "./tallies.js";

export const marqueCareers = defineTable({
  name: "gold.marque_careers",
  description:
    "Use for the all-time leaderboard of teams, where Brabham, Brabham-Repco and Brabham-Ford count as one. To keep " +
    "them apart, see `gold.constructor_careers`.",
  grain: "marque, whatever its engine",
  key: ["marque"],
  inputs: ["silver.classifications", "silver.race_calendar", "gold.constructor_seasons"],
  emptyWithout: ["silver.classifications"],
  sql: new URL("marque_careers.sql", import.meta.url),
  macros: [...TALLY_MACROS, TEAM_TALLY_MACROS],
  caveats: [
    "A renamed team is another marque, and so are Lotus Racing (2010-11) and Lotus F1 (2012-15).",
    "The exceptions to splitting a name at its hyphen are model-labelled.",
  ],
  columns: {
    marque: column.text("The maker of the car, such as Brabham."),
    constructor_ref: column.text("The team's id in other Gold tables, as of the marque's latest race."),
    constructor_refs: column.textList("Every id that the marque has raced under."),
    ...history("constructor_nationality"),
    ...TALLIES,
    ...CAR_STARTS,
    ...CAREER,
    ...MARKS,
  },
  checks: [TALLIES_ADD_UP],
});
