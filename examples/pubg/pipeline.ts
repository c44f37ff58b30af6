import { defineModel, definePipeline } from "f1lake";
import { charts } from "./charts.js";
import { deathHeatMap } from "./gold/death_heat_map.js";
import { deathsByMinute } from "./gold/deaths_by_minute.js";
import { killsByPlacement } from "./gold/kills_by_placement.js";
import { scaledDeaths } from "./gold/scaled_deaths.js";
import { timeStatistics } from "./gold/time_statistics.js";
import { topCauses } from "./gold/top_causes.js";
import { deaths } from "./silver/deaths.js";
import { source } from "./source.js";

/** The features are the two scaled placements, which the table marks as such. */
const forest = {
  table: "gold.scaled_deaths",
  algorithm: "forest",
  grid: { depth: [5, 10], trees: [10, 20] },
} as const;

export default definePipeline({
  name: "pubg",
  sources: [source],
  tables: [deaths, scaledDeaths, timeStatistics, topCauses, killsByPlacement, deathsByMinute, deathHeatMap],
  models: [
    defineModel({
      ...forest,
      name: "map",
      description: "The map, from the placements. Miramar is the rarer one, so it is oversampled.",
      label: "map",
      balance: "oversample",
      // Accuracy would favour the forest that says Erangel most often.
      search: { folds: 3, score: "roc_auc" },
    }),
    defineModel({
      ...forest,
      name: "phase",
      description: "The phase of the game, from the placements.",
      label: "game_phase",
      search: { folds: 3 },
    }),
  ],
  charts,
});
