import { column } from "../../schemas/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedPit = cleanEndpoint("pit", {
  name: "silver.cleaned_pit",
  description: "Passages through the pit lane, which include drive-throughs and red-flag waits.",
  grain: "session, driver and in-lap",
  key: ["session_key", "driver_number", "lap_number"],
  caveats: ["Some sessions have no rows although cars stopped."],
  columns: {
    ...asSent("driver_number", "lap_number", "date"),
    lane_duration_s: {
      ...column.double("Time in the pit lane."),
      from: "coalesce(raw.lane_duration, raw.pit_duration)",
    },
    stop_duration_s: "stop_duration",
  },
  prefer: "lane_duration_s is null",
});
