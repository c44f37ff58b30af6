import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { raceColumns } from "../../silver/openf1/race-columns.js";
import { SEASON_TOTALS } from "./season-totals.js";

export const seasonTeams = defineTable({
  name: "gold.season_teams",
  description: "The teams' season so far, with the ranking of their pit stops.",
  grain: "season and team",
  key: ["season", "team_name"],
  partitionBy: "season",
  rebuildBy: "season",
  inputs: ["silver.session_entries", "gold.race_pace", "gold.race_pit_stops"],
  sql: new URL("season_teams.sql", import.meta.url),
  caveats: [
    "Only sessions in the lake count: compare `races_held` with the calendar. `gold.constructor_championship` has the standings.",
  ],
  columns: {
    ...shared("season", "team_name", "team_colour"),
    ...SEASON_TOTALS,
    pit_rank: column.integer("Rank by `lane_loss_s`."),
    ...raceColumns("pit_stops"),
    lane_loss_s: column.double("Median over the team's stops of time in the pit lane minus that race's median."),
    timed_stops: column.integer("Stops whose time standing still is known."),
    median_stop_s: column.double("Median time standing still."),
    fastest_stop_s: column.double("Shortest time standing still."),
  },
});
