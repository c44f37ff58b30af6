import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { NAME_MACROS, PARTICIPATION_MACROS } from "./macros.js";

export const entrants = defineTable({
  name: "silver.entrants",
  description:
    "Who drove each car by OpenF1's word alone: the name that most of the weekend's sessions give, or else the season's.",
  grain: "weekend or test, and car number",
  key: ["meeting_key", "driver_number"],
  rebuildBy: "season",
  inputs: [
    "silver.cleaned_sessions",
    "silver.cleaned_drivers",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "silver.cleaned_laps",
  ],
  sql: new URL("entrants.sql", import.meta.url),
  macros: [NAME_MACROS, PARTICIPATION_MACROS],
  caveats: ["This is a step towards `silver.driver_map`, which has the refs and fills in missing teams."],
  columns: {
    ...shared("season", "meeting_key", "driver_number", "full_name", "name_acronym", "team_name", "team_colour"),
    forename: column.text("Given name."),
    surname: column.text("Family name, in capitals if the list has only the full name."),
    date_start: column.timestamp("Scheduled start of the first session that lists the car."),
    is_competing: column.boolean("The car is listed for a session other than practice."),
    is_named: column.boolean("The name is from the weekend's own lists."),
  },
});
