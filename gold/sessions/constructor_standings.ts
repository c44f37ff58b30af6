import { check } from "../../schemas/declare/check.js";
import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { BY_SESSION, RACE_REFS, SESSION_LABELS, shared } from "../../schemas/formula1/columns.js";
import { raceColumns } from "../../silver/openf1/race-columns.js";

export const constructorStandings = defineTable({
  name: "gold.constructor_standings",
  description:
    "Use to rank teams by their best lap time in one session. It is not the championship, which is " +
    "`gold.constructor_championship`.",
  grain: "session and team with a valid lap",
  key: ["session_key", "team_name"],
  ...BY_SESSION,
  inputs: ["silver.enriched_laps", "silver.session_entries", "gold.session_coverage"],
  emptyWithout: ["silver.enriched_laps"],
  sql: new URL("constructor_standings.sql", import.meta.url),
  caveats: ["Laps of a driver whose team is unknown count for no team."],
  columns: {
    ...SESSION_LABELS,
    ...RACE_REFS,
    ...shared("team_name", "team_colour", "constructor_ref"),
    constructor_rank: column.integer("Dense rank by best valid lap.", { required: true }),
    best_lap_s: column.double("The team's fastest valid lap.", { required: true }),
    avg_team_pace_s: column.double("Mean of all the team's valid laps.", { required: true }),
    ...shared("total_valid_laps"),
    ...raceColumns("is_missing_laps"),
  },
  checks: [
    check.denseRanks("constructor_rank", ["session_key"], "best_lap_s"),
    check.sameTotal(
      "every valid lap of a known team is counted once",
      "select sum(total_valid_laps) from built",
      "select count(*) from silver.enriched_laps where is_valid_lap and team_name is not null",
    ),
  ],
});
