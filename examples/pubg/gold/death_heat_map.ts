import { column, columnsOf, defineTable } from "f1lake";
import { deaths } from "../silver/deaths.js";

export const deathHeatMap = defineTable({
  name: "gold.death_heat_map",
  description: "Where victims fell, on a grid of 100 by 100 cells over 0 to 800,000 on each axis.",
  grain: "map and cell with a death",
  key: ["map", "cell_x", "cell_y"],
  inputs: ["silver.deaths"],
  sql: new URL("death_heat_map.sql", import.meta.url),
  columns: {
    ...columnsOf(deaths.columns, "map"),
    cell_x: column.integer("The cell's western edge."),
    cell_y: column.integer("The cell's northern edge."),
    deaths: column.bigint("Number of deaths."),
  },
  caveats: ["Positions off the grid are left out, and so is 0, 0, which stands for an unknown one."],
});
