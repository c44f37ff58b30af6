import { type Columns, column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { RACE_REFS, shared } from "../../schemas/formula1/columns.js";
import { history } from "../../schemas/formula1/history-columns.js";

export const FORECAST_RACE: Columns = { ...history("season", "round", "race_date", "race_name"), ...RACE_REFS };
export const FORECAST_DRIVER: Columns = shared("driver_ref", "driver_name");
export const FORECAST_TEAM: Columns = { ...shared("constructor_ref"), ...history("constructor_name") };
export const KEPT_CURRENT = "`f1lake train` fills it, and each later release keeps it current.";

export const raceForecasts = defineWrittenTable({
  name: "gold.race_forecasts",
  description:
    "Use for each entrant's chances in each Grand Prix from 2000 up to the next one, from what was known at the time. " +
    "For the podium model's own figures, see `gold.podium_predictions` and `gold.podium_backtest`. " +
    KEPT_CURRENT,
  grain: "race, entrant and stage",
  key: ["race_ref", "driver_ref", "stage"],
  caveats: [
    "Until a weekend's entrants are known, they are those of the last race.",
    "The forecast before qualifying is revised after each practice that the lake holds, and the last revision stays.",
    "The lake's first five races have no forecast, and its first season none after qualifying.",
  ],
  columns: {
    ...FORECAST_RACE,
    stage: column.text("`before_qualifying` or `after_qualifying`."),
    ...FORECAST_DRIVER,
    ...FORECAST_TEAM,
    win_probability: column.double("Chance of winning. A race's add up to one.", { required: true }),
    podium_probability: column.double("Chance of the top three. After qualifying it is the podium model's.", {
      required: true,
    }),
    expected_points: column.double("Mean points for the place in the Grand Prix, without a sprint or a fastest lap.", {
      required: true,
    }),
  },
});
