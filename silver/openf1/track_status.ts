import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS } from "../../schemas/formula1/columns.js";
import { cleanedRaceControl } from "./cleaned_race_control.js";
import { sessionTitle } from "./doubts.js";
import { raceColumns } from "./race-columns.js";

export const trackStatus = defineTable({
  name: "silver.track_status",
  description: "Safety cars, red flags and yellow flags as windows of time, from race control and the field's pace.",
  grain: "period",
  key: ["session_key", "period_number"],
  ...BY_SESSION,
  inputs: ["silver.cleaned_race_control", "silver.cleaned_sessions", "silver.lap_timeline"],
  sql: new URL("track_status.sql", import.meta.url),
  macros: [new URL("laps.macros.sql", import.meta.url), new URL("track_status.macros.sql", import.meta.url)],
  caveats: ["`ended_at` is null when the period lasted to the end of the session."],
  columns: {
    ...SESSION_KEYS,
    period_number: column.integer("The session's periods, counted from 1 in order of their start."),
    status: column.text(
      "`safety_car`, `virtual_safety_car`, `red_flag`, `yellow`, or `slow_field` when only lap times show a neutralisation.",
      { required: true },
    ),
    ...columnsOf(cleanedRaceControl.columns, "sector"),
    ...raceColumns("started_at", "ended_at", "first_lap", "last_lap"),
    is_announced: column.boolean("A message began it. False for `slow_field`, and for starts behind the safety car.", {
      required: true,
    }),
  },
  checks: [
    check.warnOnly({
      name: "a period ends after it starts",
      sql: `select distinct season, meeting_key, session_key,
          ${sessionTitle()} || 'race control''s times end a neutralisation before it starts, so its laps may not be flagged.' as doubt
        from built left join (select session_key, meeting_name, session_name from silver.cleaned_sessions) using (session_key)
        where ended_at < started_at`,
    }),
  ],
});
