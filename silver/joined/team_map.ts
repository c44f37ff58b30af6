import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RECORDED_INPUTS, RECORDED_MACROS, REF_MACROS } from "./macros.js";

export const teamMap = defineTable({
  name: "silver.team_map",
  description:
    "The history's constructor for each OpenF1 team: the one that entered its cars in that race, " +
    "or else the one of that name, or else the one its drivers have raced for that season.",
  grain: "weekend or test, and team",
  key: ["meeting_key", "team_name"],
  rebuildBy: "season",
  inputs: ["silver.driver_map", ...RECORDED_INPUTS, "silver.results", "silver.races"],
  sql: new URL("team_map.sql", import.meta.url),
  emptyWithout: ["silver.driver_map"],
  macros: [...REF_MACROS, RECORDED_MACROS],
  columns: {
    ...shared("season", "meeting_key", "team_name"),
    ...history("race_id", "constructor_id", "constructor_name"),
    matched_by: column.text("entry, name or drivers. Null without a match."),
    ...shared("constructor_ref"),
  },
});
