import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedPosition = cleanEndpoint("position", {
  name: "silver.cleaned_position",
  description:
    "Changes in the running order. A driver has a row only when the place changes, so read it with an as-of join.",
  grain: "session, driver and instant",
  key: ["session_key", "driver_number", "date"],
  columns: asSent("driver_number", "date", "position"),
});
