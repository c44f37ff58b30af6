import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_NAME } from "./dictionary.js";

export const modelFeatures = defineWrittenTable({
  name: "gold.model_features",
  description: "Each model's correlation report and feature importance, from its training rows.",
  grain: "model and candidate feature",
  key: ["model_name", "feature"],
  caveats: ["Features that say the same thing share their importance, so a small figure does not mean no signal."],
  columns: {
    ...MODEL_NAME,
    feature: column.text("A column of the model's table."),
    importance: column.double(
      "Share of the trees' gain, or of the spread of a linear model's scores. A model's add up to 1. Null if dropped.",
    ),
    label_correlation: column.double(
      "From 0 to 1: Pearson's r without its sign for two numbers, Cramér's V for two categories, and otherwise the correlation ratio.",
    ),
    closest_feature: column.text("The other feature it is most correlated with."),
    closest_correlation: column.double("That correlation, from 0 to 1."),
    dropped_because: column.text("Why selection left it out. Null for a feature the model uses."),
  },
});
