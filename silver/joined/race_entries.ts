import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import {
  DRIVER_LABELS,
  history,
  RACE_LABELS,
  STAND_IN_IDS,
  TEAM_LABELS,
} from "../../schemas/formula1/history-columns.js";
import { EVIDENCE_MACROS, RECORDED_INPUTS, RECORDED_MACROS } from "./macros.js";

export const raceEntries = defineTable({
  name: "silver.race_entries",
  description: "Each driver's weekend on one row: qualifying, sprint and race.",
  grain: "race and driver",
  key: ["race_id", "driver_id"],
  rebuildBy: "season",
  inputs: ["silver.decided_results", "silver.race_calendar", "silver.constructor_lineage", ...RECORDED_INPUTS],
  emptyWithout: ["silver.decided_results"],
  sql: new URL("race_entries.sql", import.meta.url),
  macros: [EVIDENCE_MACROS, RECORDED_MACROS],
  caveats: [
    STAND_IN_IDS,
    "A driver with several cars in one race has the best grid slot, the best finish and the sum of the points.",
  ],
  columns: {
    ...RACE_LABELS,
    ...history("circuit_id"),
    ...DRIVER_LABELS,
    ...history("birth_date"),
    ...TEAM_LABELS,
    ...history("lineage", "qualifying_position", "q1_ms", "q2_ms", "q3_ms"),
    qualifying_gap_pct: column.double(
      "Gap to the best lap of the last qualifying phase in which the driver set a time.",
    ),
    teammate_gap_pct: column.double(
      "Qualifying gap to the quickest team-mate, in the last phase both set a time in. Negative when ahead.",
    ),
    ...history("grid_position", "is_pit_lane_start", "sprint_position", "sprint_points"),
    has_result: column.boolean("The race has been run.", { required: true }),
    ...history("is_start", "position", "position_order", "points", "laps_completed", "race_time_ms", "fastest_lap_ms"),
    finish_score: column.double("The finish on today's scale of points, as a share of a win: 1, 0.72, 0.6 and so on."),
    race_gap_pct: column.double("Gap of a classified car to the winner, in time or else in laps."),
    fastest_lap_gap_pct: column.double("Gap of the driver's fastest lap to the fastest of the race."),
    ...history("top_3", "has_doubtful_qualifying", "is_provisional"),
    is_partial: column.boolean("The lake lacks results of this race or an earlier one."),
  },
  checks: [
    {
      name: "no two drivers share a place in qualifying",
      severity: "warn",
      sql: `select season, race_id, race_ref, min(driver_ref) as driver_ref,
          concat(season, ' ', race_name, ', Qualifying: the source gives place ', qualifying_position, ' to ',
            string_agg(driver_name, ' and ' order by driver_name), '. Their places are kept and marked as doubtful.') as doubt
        from built where has_doubtful_qualifying and not is_provisional
        group by season, race_id, race_ref, race_name, qualifying_position having count(*) > 1
        order by race_ref desc, doubt`,
    },
    {
      name: "places in qualifying follow the times",
      severity: "warn",
      sql: `select season, race_id, race_ref, arg_min(driver_ref, (qualifying_position, driver_id)) as driver_ref,
          concat(season, ' ', race_name, ', Qualifying: the places of ', string_agg(driver_name, ' and ' order by driver_name),
            ' are not in the order of their times. Both are kept, and the places marked as doubtful.') as doubt
        from (
          from built where has_doubtful_qualifying and not is_provisional
          qualify count(*) over (partition by race_id, qualifying_position) = 1
        )
        group by season, race_id, race_ref, race_name having count(*) > 1 order by race_ref desc`,
    },
  ],
});
