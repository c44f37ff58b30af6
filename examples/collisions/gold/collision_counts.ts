import { column, columnsOf, defineTable } from "f1lake";
import { collisions } from "../silver/collisions.js";

export const collisionCounts = defineTable({
  name: "gold.collision_counts",
  description: "Collisions and victims by year, type and severity.",
  grain: "year, type of collision and severity",
  key: ["year", "type_of_collision", "collision_severity"],
  inputs: ["silver.collisions"],
  sql: new URL("collision_counts.sql", import.meta.url),
  columns: {
    year: column.integer("The year of the collision."),
    ...columnsOf(collisions.columns, "type_of_collision", "collision_severity"),
    collisions: column.integer("Number of collisions."),
    ...columnsOf(collisions.columns, "killed_victims", "injured_victims"),
  },
  caveats: ["Collisions without a date are left out."],
});
