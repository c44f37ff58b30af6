import { column, columnsOf, defineTable } from "f1lake";
import { deaths } from "../silver/deaths.js";

export const killsByPlacement = defineTable({
  name: "gold.kills_by_placement",
  description: "Kills by where the killer's team finished.",
  grain: "placement",
  key: ["killer_placement"],
  inputs: ["silver.deaths"],
  sql: new URL("kills_by_placement.sql", import.meta.url),
  columns: { ...columnsOf(deaths.columns, "killer_placement"), kills: column.bigint("Number of kills.") },
  caveats: ["Solo, duo and squad matches are counted together, and only solo matches have placements up to 100."],
});
