import { cleanEndpoint } from "./from-contract.js";
import { listedOnce } from "./listed-once.js";

export const cleanedStartingGrid = cleanEndpoint("starting_grid", {
  name: "silver.cleaned_starting_grid",
  description: "Starting grids, under the key of the qualifying session that set them, as OpenF1 files them.",
  grain: "qualifying session and driver",
  key: ["session_key", "driver_number"],
  ...listedOnce("grid", "grid_position"),
  columns: { driver_number: "driver_number", grid_position: "position", lap_duration_s: "lap_duration" },
});
