import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { MARKS } from "../../schemas/formula1/history-columns.js";
import { CAREER, TALLIES } from "./tallies.js";

export const nationalityRecords = defineTable({
  name: "gold.nationality_records",
  description: "Starts, podiums, wins and titles by the nationality of drivers, and of constructors.",
  grain: "kind of competitor and nationality",
  key: ["competitor_type", "nationality"],
  inputs: ["gold.driver_careers", "gold.constructor_careers"],
  sql: new URL("nationality_records.sql", import.meta.url),
  caveats: ["A driver or team that only OpenF1 knows counts as Unknown."],
  columns: {
    competitor_type: column.text("driver or constructor."),
    nationality: column.text("Nationality, such as British, or Unknown."),
    competitors: column.integer("Drivers or constructors that have entered a Grand Prix."),
    starts: column.integer("Starts by these drivers, or by these constructors' cars."),
    ...columnsOf(TALLIES, "wins", "podiums"),
    ...columnsOf(CAREER, "titles", "podium_pct"),
    ...MARKS,
  },
});
