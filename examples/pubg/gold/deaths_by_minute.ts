import { column, columnsOf, defineTable } from "f1lake";
import { scaledDeaths } from "./scaled_deaths.js";

export const deathsByMinute = defineTable({
  name: "gold.deaths_by_minute",
  description: "Deaths by phase and minute of the match. A minute in which the phase changes has two rows.",
  grain: "minute and phase",
  key: ["minute", "game_phase"],
  inputs: ["gold.scaled_deaths"],
  sql: new URL("deaths_by_minute.sql", import.meta.url),
  columns: {
    minute: column.integer("Whole minutes since the match began."),
    ...columnsOf(scaledDeaths.columns, "game_phase"),
    deaths: column.bigint("Number of deaths."),
  },
});
