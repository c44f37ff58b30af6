import { defineModel, type ModelDeclaration } from "../define-model.js";

export const STUDY_ROWS = 9805;
export const STUDY_END = "2023-07-30";

/** The three searches of Fabio Campus's "Formula 1 Podium Classifier", with the results it reports from Spark. */
const SEARCHES = [
  {
    algorithm: "logistic",
    grid: { regularisation: [0.01, 0.1, 1], l1Share: [0, 0.5, 1] },
    published: { accuracy: 0.912, roc_auc: 0.929, minutes: 1 },
  },
  {
    algorithm: "forest",
    grid: { depth: [5, 10, 15], trees: [20, 50, 100] },
    published: { accuracy: 0.915, roc_auc: 0.937, minutes: 4 },
  },
  {
    algorithm: "svm",
    grid: { regularisation: [0.01, 0.1, 1], iterations: [10, 50, 100] },
    published: { accuracy: 0.91, roc_auc: 0.93, minutes: 2 },
  },
] as const;

export const STUDY = SEARCHES.map(({ algorithm, grid, published }) => {
  const withLaps: ModelDeclaration = defineModel({
    name: `study_${algorithm}`,
    description: "A search of Campus's podium study. It uses laps completed, which gives the result away.",
    table: "gold.podium_study",
    where: `race_date <= '${STUDY_END}'`,
    algorithm,
    grid,
    // Spark standardises numbers before it applies the penalty.
    scaling: "standard",
    search: { folds: 5, score: "accuracy" },
    split: { testShare: 0.3 },
  });
  const withoutLaps = defineModel({
    ...withLaps,
    name: `${withLaps.name}_without_laps`,
    description: "A search of Campus's podium study, without the column that gives the result away.",
    exclude: ["laps"],
  });
  return { algorithm, published, withLaps, withoutLaps };
});
