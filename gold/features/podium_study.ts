import { column, columnsOf, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, RACE_REFS } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { results } from "../../silver/history/results.js";
import { TOTALS_MACROS } from "../../silver/joined/macros.js";

const IDS = {
  ...columnsOf(results.columns, "result_id"),
  ...history("race_id", "driver_id", "constructor_id", "race_date", "constructor_ref"),
  ...RACE_REFS,
  ...DRIVER_REFS,
};

const FEATURES = {
  year: column.integer("Championship year."),
  ...history("country"),
  alt: column.double("Height of the circuit above sea level, in metres."),
  ...columnsOf(results.columns, "grid"),
  laps: column.integer("Laps completed. LEAKS THE RESULT: it is known only after the race."),
  ...history("driver_nationality", "constructor_nationality"),
  number: column.integer("Car number in this race."),
  q1_millsec: column.integer("Best lap of the first phase of qualifying, in milliseconds."),
  race_month: column.integer("Month of the race, 1 to 12."),
};

export const podiumStudy = defineTable({
  name: "gold.podium_study",
  description:
    "Use to repeat Fabio Campus's study “Formula 1 Podium Classifier”. To predict a race, see `gold.podium_features`. " +
    "It has the study's table under the study's column names: results joined to qualifying, from 1994.",
  grain: "result with a qualifying result",
  key: ["result_id"],
  inputs: [
    "silver.results",
    "silver.qualifying",
    "silver.races",
    "silver.circuits",
    "silver.drivers",
    "silver.constructors",
  ],
  emptyWithout: ["silver.results", "silver.qualifying"],
  sql: new URL("podium_study.sql", import.meta.url),
  macros: [TOTALS_MACROS],
  caveats: [
    "`laps` gives the result away, because a car that retired cannot be on the podium.",
    "The study's data ends on 2023-07-30. This table goes on to the history's latest race.",
  ],
  columns: {
    ...marked({ role: "id" }, IDS),
    ...marked({ role: "feature" }, FEATURES),
    ...marked({ role: "label" }, history("top_3")),
  },
});
