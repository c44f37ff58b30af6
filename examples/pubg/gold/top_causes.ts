import { column, columnsOf, defineTable } from "f1lake";
import { deaths } from "../silver/deaths.js";

export const topCauses = defineTable({
  name: "gold.top_causes",
  description: "Weapons and other causes of death, ranked.",
  grain: "cause",
  key: ["killed_by"],
  inputs: ["silver.deaths"],
  sql: new URL("top_causes.sql", import.meta.url),
  columns: {
    ...columnsOf(deaths.columns, "killed_by"),
    deaths: column.bigint("Number of deaths."),
    share_pct: column.double("Share of all deaths."),
    cause_rank: column.integer("1 for the most deaths. Ties share a rank."),
  },
});
