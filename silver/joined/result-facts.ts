import { type Columns, column, columnsOf } from "../../schemas/declare/column.js";
import { DRIVER_LABELS, history, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { RESULT_COLUMNS } from "../history/result-columns.js";

export const CAR_KEY = ["race_id", "session_name", "driver_id", "drive_number"];

/** What a source can say of one car in one session, and what is decided from that. */
export const RESULT_FACTS: Columns = {
  ...history("race_id", "season", "race_ref", "race_name"),
  session_name: column.text("Race, Sprint or Qualifying."),
  ...DRIVER_LABELS,
  drive_number: column.integer("1, and then 2 and so on for a driver with several cars in the race, best first."),
  ...history("driver_number"),
  ...TEAM_LABELS,
  ...history("engine_ref", "engine_name"),
  ...columnsOf(RESULT_COLUMNS, "result_id"),
  has_result: column.boolean("The car is in the session's result, and not only on its grid."),
  place: column.integer("Classified place, or 0 for none. Null when unknown."),
  ...columnsOf(RESULT_COLUMNS, "position_text", "position_order"),
  ...history("is_start", "status", "points", "laps_completed", "race_time_ms"),
  is_dnf: column.boolean("Did not finish, whether classified or not."),
  is_relief: column.boolean("The driver took over a car that another had started. Only F1DB says."),
  time_penalty_ms: column.integer("Time that the stewards added to the race time. Only F1DB says."),
  slot: column.integer("Grid slot, or 0 for none. Null when unknown."),
  ...history("is_pit_lane_start", "is_fastest_lap", "is_grand_slam", "q1_ms", "q2_ms", "q3_ms"),
  ...columnsOf(RESULT_COLUMNS, "fastest_lap_ms", "fastest_lap_rank"),
};
