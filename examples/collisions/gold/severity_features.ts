import { check, column, columnsOf, defineTable, marked } from "f1lake";
import { collisions } from "../silver/collisions.js";

const NOT_FEATURES = ["case_id", "collision_date", "collision_time", "collision_severity"];
const features = Object.keys(collisions.columns).filter((name) => !NOT_FEATURES.includes(name));

export const severityFeatures = defineTable({
  name: "gold.severity_features",
  description: "Every candidate feature of a collision, and its severity. Training chooses among them.",
  grain: "collision",
  key: [],
  inputs: ["silver.collisions"],
  sql: new URL("severity_features.sql", import.meta.url),
  columns: {
    ...marked({ role: "label" }, columnsOf(collisions.columns, "collision_severity")),
    ...marked(
      { role: "feature" },
      {
        ...columnsOf(collisions.columns, ...features),
        month: column.text("The month's name."),
        weekday: column.text("The day of the week."),
        hour: column.text("The local hour, 00 to 23."),
      },
    ),
  },
  checks: [
    check.sameTotal("every collision is here", "select count(*) from built", "select count(*) from silver.collisions"),
  ],
  caveats: ["The victim counts decide the label, so a model that reads them predicts nothing."],
});
