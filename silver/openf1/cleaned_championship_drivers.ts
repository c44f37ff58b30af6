import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedChampionshipDrivers = cleanEndpoint("championship_drivers", {
  name: "silver.cleaned_championship_drivers",
  description: "The live feed's prediction of the drivers' championship around a race.",
  grain: "session and driver",
  key: ["session_key", "driver_number"],
  caveats: ["This is not the official standing: use the championship tables in Gold."],
  columns: asSent("driver_number", "position_start", "position_current", "points_start", "points_current"),
});
