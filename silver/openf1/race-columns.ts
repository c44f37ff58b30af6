import { type Columns, column, columnsOf } from "../../schemas/declare/column.js";
import { DRIVER_REFS, RACE_REFS, SESSION_LABELS, shared } from "../../schemas/formula1/columns.js";
import { cleanedSessions } from "./cleaned_sessions.js";

/** Columns that several of the session tables share, described once. */
const RACE_COLUMNS: Columns = {
  ...columnsOf(cleanedSessions.columns, "session_kind"),
  session_start: column.timestamp("Scheduled start of the session."),
  started_at: column.timestamp("When it began, to within about a second."),
  ended_at: column.timestamp("When it ended, to within about a second."),
  first_lap: column.integer("Its first lap. For a track status this is the leader's lap, and null outside races."),
  last_lap: column.integer("Its last lap. For a track status this is the leader's lap, and null outside races."),
  qualifying_phase: column.integer("Phase of qualifying, 1 to 3. Null in other sessions, and without race control."),
  running_position: column.integer("Place on the road at the end of the lap, in races. Penalties are not applied."),
  gap_to_leader_s: column.double("Time behind the leader."),
  interval_s: column.double("Time behind the car ahead."),
  grid_position: column.integer("Grid slot. Null when the grid is unknown."),
  source_lap_number: column.integer(
    "The lap's number at OpenF1 and in `silver.cleaned_laps`. It differs where OpenF1 lost count in a race.",
  ),
  is_phantom_lap: column.boolean(
    "A row for a lap after the car's race had ended, or one that repeats another's start.",
  ),
  is_mistimed_lap: column.boolean("The time may be another lap's, or the lap's number could not be settled."),
  is_missing_laps: column.boolean("Some laps are absent or mistimed, and the fastest may be among them."),
  stint_number: column.integer("The driver's stint, counted from 1."),
  compound: column.text("SOFT, MEDIUM, HARD, INTERMEDIATE or WET. Null when unknown."),
  tyre_age_laps: column.integer(
    "Laps the set had done before this lap. Null when unknown, and used sets are sometimes given as new.",
  ),
  is_tyre_data_doubtful: column.boolean(
    "The tyres shown were inferred, because OpenF1's stints disagree with the pit visits or the rules.",
  ),
  clean_laps: column.integer("Laps with `is_clean_lap`."),
  median_clean_lap_s: column.double("Median of the clean laps."),
  fastest_legal_lap_s: column.double("Fastest lap with `is_legal_lap`, which leaves out deleted times."),
  pit_stops: column.integer(
    "Stops in races, without drive-throughs, red-flag waits and garage visits. Null when neither laps nor stints cover the race.",
  ),
};

export function raceColumns(...names: string[]): Columns {
  return columnsOf(RACE_COLUMNS, ...names);
}

export const DRIVER_LABELS: Columns = shared("driver_number", "full_name", "name_acronym", "team_name", "team_colour");

/** What every row about one driver in one session starts with. */
export const ENTRY_LABELS: Columns = {
  ...SESSION_LABELS,
  ...DRIVER_LABELS,
  ...DRIVER_REFS,
  ...shared("constructor_ref"),
  ...RACE_REFS,
};

export const LAP_KEY = ["session_key", "driver_number", "lap_number"] as const;
