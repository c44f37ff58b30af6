import { check, column, columnsOf, defineTable } from "f1lake";
import { deaths } from "../silver/deaths.js";

export const scaledDeaths = defineTable({
  name: "gold.scaled_deaths",
  description: "Each death's time and placements on a scale of 0 to 1, and its phase of the game.",
  grain: "death",
  key: [],
  inputs: ["silver.deaths"],
  sql: new URL("scaled_deaths.sql", import.meta.url),
  columns: {
    ...columnsOf(deaths.columns, "map", "time_s"),
    scaled_time: column.double("0 for the earliest death in the lake, 1 for the latest."),
    scaled_killer_placement: column.double("0 for the best placement of a killer, 1 for the worst.", {
      role: "feature",
    }),
    scaled_victim_placement: column.double("0 for the best placement of a victim, 1 for the worst.", {
      role: "feature",
    }),
    game_phase: column.text("`early` below a scaled time of 0.4, `mid` below 0.7, else `late`.", { role: "label" }),
  },
  checks: [
    check.holds(
      "scaled values lie between 0 and 1",
      "scaled_time between 0 and 1 and scaled_killer_placement between 0 and 1 and scaled_victim_placement between 0 and 1",
    ),
    check.sameTotal("every death is here", "select count(*) from built", "select count(*) from silver.deaths"),
  ],
  caveats: ["The scales span all deaths in the lake, so another file can move them, and the phases with them."],
});
