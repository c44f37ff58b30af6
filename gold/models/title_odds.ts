import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { FORECAST_DRIVER, FORECAST_RACE, FORECAST_TEAM, KEPT_CURRENT } from "./race_forecasts.js";

export const titleOdds = defineWrittenTable({
  name: "gold.title_odds",
  description:
    "Each driver's and team's chance of the title after each round from 2000, by simulating the rest of the season. " +
    `A team's rows have no driver, and a driver's no team. ${KEPT_CURRENT}`,
  grain: "season, round and competitor",
  key: ["race_ref", "championship", "competitor_ref"],
  caveats: [
    "A round has no rows if its standings or the rest of its calendar are not known, or it is among the lake's first four races.",
    "The calendar and the standings are today's: the odds of 2020 know which races were held, and those of 2007 that McLaren was excluded.",
    "Simulation leaves an error of up to 0.016 (one standard deviation).",
  ],
  columns: {
    ...FORECAST_RACE,
    championship: column.text("`driver` or `constructor`."),
    competitor_ref: column.text("The `driver_ref` or the `constructor_ref`, whichever the row has."),
    ...FORECAST_DRIVER,
    ...FORECAST_TEAM,
    title_probability: column.double(
      "Chance of the title. It is 0 only for those who cannot win it, and 1 once no rival can.",
      { required: true },
    ),
    is_after_sprint: column.boolean("The round's sprint is counted, and its Grand Prix is still to come."),
  },
});
