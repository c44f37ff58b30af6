import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { SEASON_INPUTS, SEASON_MACROS, SEASON_TOTALS } from "./season-totals.js";

export const seasonTeams = defineTable({
  name: "gold.season_teams",
  description:
    "Use for a team's pace and pit stops over a season, from the sessions in the lake. For whole seasons since 1950, " +
    "with the championship position, see `gold.constructor_seasons`.",
  grain: "season and team",
  key: ["season", "constructor_ref"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: [...SEASON_INPUTS, "gold.race_pace", "gold.race_pit_stops"],
  sql: new URL("season_teams.sql", import.meta.url),
  emptyWithout: ["silver.session_entries"],
  macros: SEASON_MACROS,
  caveats: [
    "Only sessions in the lake count: `is_partial` says when that is not the whole season. `gold.constructor_championship` has the standings, with any points that were taken away.",
  ],
  columns: {
    ...shared("season", "team_name", "team_colour", "constructor_ref"),
    ...SEASON_TOTALS,
    pit_rank: column.integer("Rank by `lane_loss_s`."),
    pit_stops: column.integer("Stops of `gold.race_pit_stops`, which the medians here rest on."),
    lane_loss_s: column.double("Median over the team's stops of time in the pit lane minus that race's median."),
    timed_stops: column.integer("Stops whose time standing still is known."),
    median_stop_s: column.double("Median time standing still."),
    fastest_stop_s: column.double("Shortest time standing still."),
  },
  checks: [
    check.sameTotal(
      "every pit stop of a known team is counted once",
      "select sum(pit_stops) from built",
      "select count(constructor_ref) from gold.race_pit_stops",
    ),
  ],
});
