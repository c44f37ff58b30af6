import { type Columns, column, columnsOf } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { DRIVER_REFS, RACE_REFS, shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { podiumFeatures } from "../features/podium_features.js";

export const ENTRANT_REFS: Columns = { ...RACE_REFS, ...DRIVER_REFS, ...shared("constructor_ref") };

export const ENTRANT: Columns = {
  ...history("race_id", "season", "round", "race_date", "race_name"),
  ...columnsOf(podiumFeatures.columns, "driver_id", "full_name", "constructor_name", "grid_position", "top_3"),
};

export const PROBABILITIES: Columns = {
  probability: column.double("The model's chance of a podium. A race's add up to three.", { required: true }),
  baseline_probability: column.double("The same from a model that knows only the grid.", { required: true }),
};

export const podiumBacktest = defineWrittenTable({
  name: "gold.podium_backtest",
  description:
    "Use to judge the podium model: each entrant's probability from a model that saw only earlier seasons. For the " +
    "chance of a win, and for the next race, see `gold.race_forecasts`. `f1lake train` writes it.",
  grain: "race and entrant",
  key: ["race_id", "driver_id"],
  caveats: ["It stands as of the last training: later races are in `gold.podium_predictions`."],
  columns: { ...ENTRANT, ...PROBABILITIES, ...ENTRANT_REFS },
});
