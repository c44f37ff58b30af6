import { defineWrittenTable } from "../../schemas/declare/table.js";
import { MODEL_RELEASE } from "./dictionary.js";
import { ENTRANT, ENTRANT_REFS, PROBABILITIES } from "./podium_backtest.js";

export const podiumPredictions = defineWrittenTable({
  name: "gold.podium_predictions",
  description:
    "The saved model's podium probabilities for every race after the last one it learned from. `top_3` is null " +
    "until the race is run. Once a model exists, each release that changes the features brings this up to date.",
  grain: "race and entrant",
  key: ["race_id", "driver_id"],
  caveats: ["A race appears once it has qualified. Its figures change if the grid does."],
  columns: { ...ENTRANT, ...PROBABILITIES, ...MODEL_RELEASE, ...ENTRANT_REFS },
});
