import { check } from "../../schemas/declare/check.js";
import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION } from "../../schemas/formula1/columns.js";
import { sessionEntries } from "../../silver/joined/session_entries.js";
import { ENTRY_LABELS, raceColumns } from "../../silver/openf1/race-columns.js";

export const sessionResults = defineTable({
  name: "gold.session_results",
  description: "The official classification of every session, with the grid, places gained, stops and tyres.",
  grain: "session and driver in the result",
  key: ["session_key", "driver_number"],
  ...BY_SESSION,
  inputs: ["silver.session_entries", "silver.enriched_laps", "silver.pit_visits", "silver.tyre_stints"],
  sql: new URL("session_results.sql", import.meta.url),
  caveats: ["`duration_s` is null for a whole race when the source gives the winner a time of under ten minutes."],
  columns: {
    ...ENTRY_LABELS,
    ...raceColumns("session_kind", "session_start"),
    ...columnsOf(sessionEntries.columns, "position"),
    result_status: column.text("`finished`, `did not finish`, `did not start`, `disqualified` or `not classified`.", {
      required: true,
    }),
    ...raceColumns("grid_position"),
    positions_gained: column.integer("Grid slot minus classified place. Null without either."),
    ...columnsOf(
      sessionEntries.columns,
      "points",
      "laps_completed",
      "duration_s",
      "gap_to_leader_s",
      "gap_to_leader_laps",
    ),
    ...raceColumns("fastest_legal_lap_s"),
    laps_led: column.integer(
      "Laps, of those held, that the driver ended in front. Null when the running order is unknown.",
    ),
    ...raceColumns("pit_stops"),
    tyre_strategy: column.text("The compounds in order, such as MEDIUM > HARD. An unknown one is ?."),
  },
  checks: [
    check.warnOnly({
      name: "the podium of a grand prix has points",
      sql: "select session_key, driver_number from built where session_name = 'Race' and position <= 3 and points = 0",
    }),
    check.warnOnly({
      name: "each race has one winner",
      sql: `select session_key from built where session_kind = 'race' group by all having count(*) filter (where position = 1) <> 1`,
    }),
    check.warnOnly({
      name: "a race time is the winner's plus the gap",
      sql: `select session_key, driver_number from silver.session_entries where session_kind = 'race' and position is not null
    qualify (position = 1 and duration_s < 600) or abs(duration_s - gap_to_leader_s
      - min(duration_s) filter (where position = 1) over (partition by session_key)) > 0.01`,
    }),
  ],
});
