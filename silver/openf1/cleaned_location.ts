import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedLocation = cleanEndpoint("location", {
  name: "silver.cleaned_location",
  description: "Where each car is, at about 3.7 samples a second, for sessions fetched with `--telemetry`.",
  grain: "session, driver and instant",
  key: ["session_key", "driver_number", "date"],
  partitionBy: "session_key",
  distributed: true,
  columns: asSent("driver_number", "date", "x", "y", "z"),
});
