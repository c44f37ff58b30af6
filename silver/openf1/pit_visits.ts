import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";
import { cleanedPit } from "./cleaned_pit.js";
import { driverDoubt } from "./doubts.js";
import { LAP_KEY, raceColumns } from "./race-columns.js";

export const pitVisits = defineTable({
  name: "silver.pit_visits",
  description: "Visits to the pit lane, from pit rows, pit-out marks and stints together, since each has holes.",
  grain: "session, driver and in-lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: [
    "silver.lap_timeline",
    "silver.cleaned_pit",
    "silver.cleaned_stints",
    "silver.cleaned_race_control",
    "silver.session_entries",
    "silver.track_status",
  ],
  sql: new URL("pit_visits.sql", import.meta.url),
  macros: [new URL("pit_visits.macros.sql", import.meta.url), new URL("penalties.macros.sql", import.meta.url)],
  caveats: ["A car that enters the pit lane and never leaves it has no visit."],
  columns: {
    ...SESSION_KEYS,
    ...shared("driver_number", "lap_number"),
    visit_kind: column.text(
      "`stop`, `drive_through` (a penalty, or behind the safety car), `stop_go` (a penalty), `red_flag` or `garage` (two minutes or more, or outside a race).",
      { required: true },
    ),
    track_status: column.text("The neutralisation in force, named as in `silver.track_status`. Null under green."),
    ...raceColumns("ended_at"),
    ...columnsOf(cleanedPit.columns, "lane_duration_s", "stop_duration_s"),
    evidence: column.textList("What shows the visit: `pit row`, `pit-out mark` or `stint`.", { required: true }),
  },
  checks: [
    driverDoubt(
      "pit times are possible",
      `from (
        select session_key, driver_number from silver.cleaned_pit
        where not (is_possible_lane(lane_duration_s) and is_possible_stop(stop_duration_s, lane_duration_s))
      ) inner join silver.session_entries using (session_key, driver_number) where session_kind = 'race'`,
      "'OpenF1 gives ', who, ' a pit time that no stop can take, so it is left unknown.'",
      "'missing'",
    ),
  ],
});
