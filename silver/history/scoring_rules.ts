import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const scoringRules = defineTable({
  name: "silver.scoring_rules",
  description: "Which results counted towards the championships. Until 1990 a driver kept only the best few.",
  grain: "race",
  key: ["race_id"],
  inputs: ["silver.listed_races"],
  sql: new URL("scoring_rules.sql", import.meta.url),
  caveats: ["The limits are model-labelled, and tested against the published standings."],
  columns: {
    ...history("race_id", "season", "round"),
    season_half: column.integer("2 in the second half of a split season (1967 to 1980), otherwise 1."),
    driver_results_counted: column.integer("Best results of this half that a driver keeps. Null when all count."),
    constructor_results_counted: column.integer("The same for a constructor."),
    has_constructors_title: column.boolean("The season has a constructors' championship, as all have since 1958."),
    is_best_car_only: column.boolean("Only a constructor's best-placed car scores, as until 1978."),
  },
});
