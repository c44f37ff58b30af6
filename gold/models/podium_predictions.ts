import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_RELEASE } from "./dictionary.js";
import { ENTRANT, ENTRANT_REFS, PROBABILITIES } from "./podium_backtest.js";

export const podiumPredictions = defineWrittenTable({
  name: "gold.podium_predictions",
  description:
    "Use for the saved podium model's probabilities in every race after the last one it learned from. For the chance " +
    "of a win, and for earlier races, see `gold.race_forecasts`. `top_3` is null until the race is run. Once a model " +
    "exists, each release that changes the features brings this up to date.",
  grain: "race and entrant",
  key: ["race_id", "driver_id"],
  caveats: ["A race appears once it has qualified. Its figures change if the grid does."],
  columns: { ...ENTRANT, ...PROBABILITIES, ...MODEL_RELEASE, ...ENTRANT_REFS },
});
