import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, RACE_REFS, SESSION_LABELS } from "../../schemas/formula1/columns.js";
import { sessionTitle } from "../../silver/openf1/doubts.js";
import { trackStatus } from "../../silver/openf1/track_status.js";

export const neutralisations = defineTable({
  name: "gold.neutralisations",
  description: "Safety cars, virtual safety cars and red flags, with the laps that they covered.",
  grain: "period",
  key: ["session_key", "period_number"],
  ...BY_SESSION,
  inputs: ["silver.track_status", "silver.cleaned_sessions", "silver.session_map"],
  emptyWithout: ["silver.track_status"],
  sql: new URL("neutralisations.sql", import.meta.url),
  caveats: ["A red flag before the start or after the finish has no laps."],
  columns: {
    ...SESSION_LABELS,
    ...RACE_REFS,
    ...columnsOf(trackStatus.columns, "period_number", "status", "first_lap", "last_lap", "started_at", "ended_at"),
    period_duration_s: column.double("How long it lasted. Null when it ran to the end of the session."),
    ...columnsOf(trackStatus.columns, "is_announced"),
  },
  checks: [
    check.warnOnly({
      name: "race control explains every slowing of the field",
      sql: `select season, meeting_key, session_key, race_ref,
          concat(${sessionTitle()}, 'the whole field was slow from lap ', first_lap, ' to lap ', last_lap,
            ' with no word from race control, so those laps count as neutralised.') as doubt
        from built where status = 'slow_field'`,
    }),
  ],
});
