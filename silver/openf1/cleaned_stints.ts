import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedStints = cleanEndpoint("stints", {
  name: "silver.cleaned_stints",
  description: "Tyre stints as OpenF1 gives them. Neighbours can share a lap, and bounds can be null.",
  grain: "session, driver and stint",
  key: ["session_key", "driver_number", "stint_number"],
  columns: {
    ...asSent("driver_number", "stint_number", "lap_start", "lap_end", "compound"),
    tyre_age_at_start_laps: "tyre_age_at_start",
  },
  // Where stints start on the in-lap, the tyres that came off after one lap run from lap 1 to lap 0.
  reject: [
    { reason: "the stint ends before it starts", when: "lap_end < lap_start and (lap_start, lap_end) <> (1, 0)" },
  ],
});
