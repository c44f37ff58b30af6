import { column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RULE_MACROS, RULINGS_MACROS } from "../joined/macros.js";

export const scoringRules = defineTable({
  name: "silver.scoring_rules",
  description:
    "What each round offers, and which results count towards the championships. Until 1990 a driver kept only the best few.",
  grain: "race",
  key: ["race_id"],
  inputs: ["silver.race_calendar"],
  sql: new URL("scoring_rules.sql", import.meta.url),
  macros: [RULE_MACROS, RULINGS_MACROS],
  caveats: [
    "The limits and points are model-labelled, and tested against the published standings.",
    "The points are those on offer before the start. A race that was cut short paid less.",
  ],
  columns: {
    ...history("race_id", "season", "round"),
    season_half: column.integer("2 in the second half of a split season (1967 to 1980), otherwise 1."),
    driver_results_counted: column.integer("Best results of this half that a driver keeps. Null when all count."),
    constructor_results_counted: column.integer("The same for a constructor."),
    has_constructors_title: column.boolean("The season has a constructors' championship, as all have since 1958."),
    is_best_car_only: column.boolean("Only a constructor's best-placed car scores, as until 1978."),
    race_points: column.doubleList("A driver's points for each place in the Grand Prix. Empty if it is cancelled."),
    sprint_points: column.doubleList("The same for the sprint. Empty without one."),
    fastest_lap_points: column.double(
      "Points for the Grand Prix's fastest lap. From 2019 to 2024 it took a top-ten finish.",
    ),
  },
});
