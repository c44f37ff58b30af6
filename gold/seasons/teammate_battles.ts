import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, shared } from "../../schemas/formula1/columns.js";
import { DRIVER_LABELS } from "../../silver/openf1/race-columns.js";
import { SEASON_INPUTS, SEASON_MACROS, SEASON_MARKS } from "./season-totals.js";

export const teammateBattles = defineTable({
  name: "gold.teammate_battles",
  description: "Team-mates head to head over the season's sessions in the lake. Each pair appears once from each side.",
  grain: "season, team, driver and team-mate",
  key: ["season", "constructor_ref", "driver_ref", "teammate_ref"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: [...SEASON_INPUTS, "gold.race_pace", "gold.qualifying_results"],
  sql: new URL("teammate_battles.sql", import.meta.url),
  emptyWithout: ["silver.session_entries"],
  macros: SEASON_MACROS,
  columns: {
    ...shared("season"),
    ...DRIVER_LABELS,
    ...DRIVER_REFS,
    ...shared("constructor_ref"),
    teammate_ref: column.text("The team-mate's `driver_ref`."),
    teammate_driver_name: column.text("The team-mate's `driver_name`."),
    teammate_code: column.text("The team-mate's `driver_code`."),
    teammate_number: column.integer("The team-mate's car number."),
    teammate_name: column.text("The team-mate's `full_name`."),
    races_together: column.integer("Grands prix that both were entered in."),
    qualifying_ahead: column.integer("Grand prix qualifying sessions classified ahead of the team-mate."),
    qualifying_behind: column.integer("Grand prix qualifying sessions classified behind the team-mate."),
    teammate_qualifying_gap_pct: column.double(
      "Median gap in the last phase in which both set a time. Negative is faster.",
    ),
    races_ahead: column.integer("Grands prix finished ahead, of those that both finished."),
    races_behind: column.integer("Grands prix finished behind, of those that both finished."),
    teammate_pace_gap_pct: column.double("Median gap in race pace. Negative is faster."),
    points: column.double("Points scored in the races and sprints together. Null if those of one are unknown."),
    teammate_points: column.double("The team-mate's points in the same sessions."),
    ...SEASON_MARKS,
  },
  checks: [
    {
      name: "both sides of a pair tell the same story",
      sql: `select season, driver_ref, teammate_ref, races_together, qualifying_ahead, races_ahead from built
        except select season, teammate_ref, driver_ref, races_together, qualifying_behind, races_behind from built`,
    },
  ],
});
