import { column } from "../../schemas/declare/column.js";
import { shared } from "../../schemas/formula1/columns.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedDrivers = cleanEndpoint("drivers", {
  name: "silver.cleaned_drivers",
  description:
    "The entry list. Repeated rows are merged, and a missing team or overwritten name is taken from the same driver's other sessions of the weekend.",
  grain: "session and driver",
  key: ["session_key", "driver_number"],
  rebuildBy: "meeting_key",
  sql: new URL("cleaned_drivers.sql", import.meta.url),
  columns: {
    ...asSent(
      "driver_number",
      "full_name",
      "broadcast_name",
      "name_acronym",
      "first_name",
      "last_name",
      "team_name",
      "headshot_url",
    ),
    ...shared("country_code"),
    team_colour: {
      ...column.text("Team colour as six upper-case hex digits, without #."),
      from: "nullif(regexp_extract(upper(raw.team_colour), '^#?([0-9A-F]{6})$', 1), '')",
    },
  },
});
