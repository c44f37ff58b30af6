import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedOvertakes = cleanEndpoint("overtakes", {
  name: "silver.cleaned_overtakes",
  description: "Swaps of place, including those made by pit stops and penalties. The feed can miss some.",
  grain: "session, instant and pair of cars",
  key: ["session_key", "date", "overtaking_driver_number", "overtaken_driver_number"],
  columns: asSent("date", "overtaking_driver_number", "overtaken_driver_number", "position"),
});
