import { column } from "../../schemas/declare/column.js";
import { defineWrittenTable } from "../../schemas/declare/table.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { FORECAST_DRIVER, FORECAST_TEAM, KEPT_CURRENT } from "./race_forecasts.js";

export const driverRatings = defineWrittenTable({
  name: "gold.driver_ratings",
  description: `How fast each driver was apart from the car, as known after the season's last race so far. ${KEPT_CURRENT}`,
  grain: "season and driver who started a race",
  key: ["season", "driver_ref"],
  caveats: [
    "A driver is measured only through team-mates, and theirs. A team that favours one driver makes that driver look better.",
    "Ratings are relative to their season's field, so they do not say who was better in different eras.",
    "A retirement counts for nothing, even when the driver caused it.",
    "Until about 1980 one make of car could be run by several teams and in several models. All count as one car.",
  ],
  columns: {
    ...history("season"),
    ...FORECAST_DRIVER,
    rating: column.double(
      "The driver's strength above that of the season's average starter. In midfield 0.1 is about one place.",
      { required: true },
    ),
    rating_error: column.double("Its standard error.", { required: true }),
    starts: column.integer("Grands Prix started in the season."),
    ...FORECAST_TEAM,
    car_rating: column.double("The same for the car in which the driver started most races."),
    car_rating_error: column.double("Its standard error."),
  },
});
