import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { STAND_IN_IDS } from "../../schemas/formula1/history-columns.js";
import {
  OPENF1_RESULT_MACROS,
  RECORDED_INPUTS,
  RECORDED_MACROS,
  RULINGS_MACROS,
  SESSION_MACROS,
  STAND_IN_MACROS,
} from "./macros.js";
import { CAR_KEY, RESULT_FACTS } from "./result-facts.js";

const MAPPINGS = ["f1db", "history", "openf1"].map(
  (source) => new URL(`sources/${source}.macros.sql`, import.meta.url),
);

export const sourceResults = defineTable({
  name: "silver.source_results",
  description: "What each source says of every race, sprint and qualifying, in one form and under the same ids.",
  grain: "source, session, driver and car",
  key: [...CAR_KEY, "source"],
  rebuildBy: "season",
  inputs: [
    "silver.listed_races",
    "silver.f1db_entries",
    ...RECORDED_INPUTS,
    "silver.results",
    "silver.sprint_results",
    "silver.qualifying",
    "silver.status",
    "silver.cleaned_sessions",
    "silver.cleaned_session_result",
    "silver.cleaned_starting_grid",
    "silver.session_map",
    "silver.driver_map",
    "silver.team_map",
  ],
  sql: new URL("source_results.sql", import.meta.url),
  macros: [RULINGS_MACROS, STAND_IN_MACROS, RECORDED_MACROS, OPENF1_RESULT_MACROS, SESSION_MACROS, ...MAPPINGS],
  caveats: [STAND_IN_IDS],
  columns: {
    source: column.text("f1db, history or openf1."),
    ...RESULT_FACTS,
    has_wrong_points: column.boolean("OpenF1's points do not fit the place, so they have no vote."),
    has_wrong_time: column.boolean("OpenF1's race time is not the winner's plus the gap, so it has no vote."),
    has_wrong_slot: column.boolean("OpenF1 gives the slot to two cars, so it has no vote."),
  },
});
