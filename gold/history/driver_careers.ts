import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history, MARKS } from "../../schemas/formula1/history-columns.js";
import { CAREER, GRAND_SLAMS, TALLIES, TALLY_MACROS } from "./tallies.js";

export const driverCareers = defineTable({
  name: "gold.driver_careers",
  description: "The all-time leaderboard of drivers.",
  grain: "driver",
  key: ["driver_id"],
  inputs: ["gold.driver_seasons", "silver.race_calendar"],
  emptyWithout: ["gold.driver_seasons"],
  sql: new URL("driver_careers.sql", import.meta.url),
  macros: TALLY_MACROS,
  caveats: ["A win was worth 8 points in 1950 and is worth 25 today, so points do not compare across eras."],
  columns: { ...DRIVER_LABELS, ...history("driver_nationality"), ...TALLIES, ...CAREER, ...MARKS, ...GRAND_SLAMS },
});
