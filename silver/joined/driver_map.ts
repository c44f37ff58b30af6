import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const driverMap = defineTable({
  name: "silver.driver_map",
  description:
    "The history's driver for each OpenF1 car: by the number entered in that very race, or else by name. " +
    "Permanent numbers and codes are never enough, because both are reused.",
  grain: "Grand Prix weekend and car number",
  key: ["meeting_key", "driver_number"],
  inputs: [
    "silver.session_map",
    "silver.cleaned_drivers",
    "silver.cleaned_session_result",
    "silver.drivers",
    "silver.results",
    "silver.qualifying",
  ],
  sql: new URL("driver_map.sql", import.meta.url),
  caveats: ["`driver_id` is null for someone the history lacks, such as a reserve who has driven only in practice."],
  columns: {
    ...shared("season", "meeting_key", "driver_number", "full_name", "name_acronym", "team_name"),
    ...history("race_id", "driver_id"),
    matched_by: column.text("number or name. Null without a match."),
    entered_constructor_id: column.integer(
      "The constructor that entered this number in the race, if the history says.",
    ),
    is_competing: column.boolean("The car is listed for a session other than practice."),
  },
  checks: [
    {
      name: "every competing driver of a race with results is found in the history",
      sql: "select * from built semi join silver.results using (race_id) where is_competing and driver_id is null",
      severity: "warn",
    },
  ],
});
