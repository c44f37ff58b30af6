import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedSessions = cleanEndpoint("sessions", {
  name: "silver.cleaned_sessions",
  description: "The calendar of every season that the lake has touched, whether or not a session's data was fetched.",
  grain: "session",
  key: ["session_key"],
  rebuildBy: "season",
  inputs: ["silver.cleaned_meetings"],
  caveats: ["Dates are the scheduled ones. A delayed session's laps can lie hours outside them."],
  columns: {
    meeting_name: {
      ...column.text("Name of the weekend, such as Abu Dhabi Grand Prix."),
      from: "(select meeting_name from silver.cleaned_meetings m where m.meeting_key = raw.meeting_key)",
    },
    session_name: {
      ...column.text("Race, Sprint, Qualifying, Sprint Qualifying, Practice 1 to 3, or a test's Day 1 to 3."),
      from: "if(raw.session_name = 'Sprint Shootout', 'Sprint Qualifying', raw.session_name)",
    },
    session_kind: {
      ...column.text("`race` (sprints too), `qualifying` (sprint qualifying too) or `practice` (tests too)."),
      from: `case when raw.session_name in ('Race', 'Sprint') then 'race'
        when raw.session_name in ('Qualifying', 'Sprint Qualifying', 'Sprint Shootout') then 'qualifying'
        else 'practice' end`,
    },
    utc_offset_s: {
      ...column.integer("Local time's offset from UTC."),
      from: "epoch(try_cast(raw.gmt_offset as interval))",
    },
    ...asSent(
      "session_type",
      "location",
      "country_name",
      "circuit_key",
      "circuit_short_name",
      "gmt_offset",
      "date_start",
      "date_end",
    ),
    host_country_code: "country_code",
    is_cancelled: {
      ...column.boolean("Whether OpenF1 has marked it as cancelled."),
      from: "coalesce(raw.is_cancelled, false)",
    },
  },
});
