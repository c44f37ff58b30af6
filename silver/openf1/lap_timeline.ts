import { columnsOf } from "../../schemas/declare/column.js";
import { chainSteps } from "../../schemas/declare/steps.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, SESSION_KEYS, shared } from "../../schemas/formula1/columns.js";
import { cleanedLaps } from "./cleaned_laps.js";
import { LAP_KEY, raceColumns } from "./race-columns.js";

export const lapTimeline = defineTable({
  name: "silver.lap_timeline",
  description:
    "Each lap's place in time and in the running order, with stray timestamps and lap numbers worked out from its neighbours.",
  grain: "session, driver and lap",
  key: LAP_KEY,
  ...BY_SESSION,
  inputs: ["silver.cleaned_laps", "silver.session_entries", "silver.cleaned_race_control", "silver.cleaned_position"],
  emptyWithout: ["silver.cleaned_laps"],
  sql: chainSteps(new URL("lap_timeline/", import.meta.url), [
    // When each lap began.
    "entries",
    "stated_laps",
    "session_clocks",
    "dated_laps",
    // Which lap it was.
    "lap_intervals",
    "lap_counts",
    "odd_intervals",
    "lap_repairs",
    "numbered_laps",
    "lap_windows",
    // Where the car ran.
    "line_crossings",
    "running_order",
    "lap_timeline",
  ]),
  macros: [new URL("lap_timeline.macros.sql", import.meta.url)],
  caveats: ["This is a step towards `silver.enriched_laps`, which has all of its columns."],
  columns: {
    ...SESSION_KEYS,
    ...shared("driver_number", "lap_number", "lap_duration_s"),
    ...columnsOf(cleanedLaps.columns, "is_pit_out_lap"),
    ...raceColumns("session_kind", "started_at", "ended_at", "qualifying_phase"),
    ...raceColumns("running_position", "gap_to_leader_s", "interval_s"),
    ...raceColumns("source_lap_number", "is_phantom_lap", "is_mistimed_lap"),
  },
  checks: [
    {
      name: "no two cars share a place on a lap",
      sql: `select session_key, lap_number, running_position from built where running_position is not null
        group by all having count(*) > 1`,
    },
  ],
});
