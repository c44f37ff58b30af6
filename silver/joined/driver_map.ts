import { column, columnsOf, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { entrants } from "./entrants.js";
import { RECORDED_INPUTS, RECORDED_MACROS, REF_MACROS } from "./macros.js";

export const driverMap = defineTable({
  name: "silver.driver_map",
  description:
    "Who drove each OpenF1 car. In the history or F1DB it is the driver who entered that number in that very race, " +
    "or else the one of that name. Permanent numbers and codes are never enough, because both are reused.",
  grain: "weekend or test, and car number",
  key: ["meeting_key", "driver_number"],
  inputs: [
    "silver.session_map",
    "silver.entrants",
    "silver.listed_races",
    "silver.f1db_entries",
    ...RECORDED_INPUTS,
    "silver.results",
    "silver.sprint_results",
    "silver.qualifying",
  ],
  sql: new URL("driver_map.sql", import.meta.url),
  macros: [...REF_MACROS, RECORDED_MACROS],
  emptyWithout: ["silver.entrants"],
  caveats: [
    "`driver_id` is null for someone whom neither has in a race, such as a reserve who has driven only in practice, and negative for one whom only F1DB has.",
    "A missing or contradicted name, and a missing team, come from the weekend's other sessions, then from the season.",
  ],
  columns: {
    ...shared("season", "meeting_key", "driver_number", "full_name", "name_acronym", "team_name", "team_colour"),
    ...history("race_id", "driver_id"),
    matched_by: column.text("number or name. Null without a match."),
    entered_constructor_id: column.integer(
      "The constructor that entered the driver in the race, if another source says.",
    ),
    ...columnsOf(entrants.columns, "is_competing"),
    ...marked({ required: true }, shared("driver_ref")),
    ...shared("driver_name", "driver_code"),
  },
  checks: [
    {
      name: "every competing driver of a race with results is found in the history",
      sql: `select season, meeting_key, race_id, driver_number, driver_ref, concat(season, ' ', meeting_name, ': ',
          coalesce(driver_name, 'car ' || driver_number), ' took part according to OpenF1, but the history does not know the driver.') as doubt
        from built
        semi join silver.results using (race_id)
        join (select distinct meeting_key, meeting_name from silver.session_map) using (meeting_key)
        where is_competing and driver_id is null`,
      severity: "warn",
    },
  ],
});
