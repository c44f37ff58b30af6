import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint, lapsIn, secondsIn } from "./from-contract.js";

export const cleanedIntervals = cleanEndpoint("intervals", {
  name: "silver.cleaned_intervals",
  description: "Gaps during races and sprints, about every four seconds.",
  grain: "session, driver and instant",
  key: ["session_key", "driver_number", "date"],
  caveats: ["A gap is in seconds or in laps, never both. When both are null it is unknown."],
  columns: {
    ...asSent("driver_number", "date"),
    gap_to_leader_s: { ...column.double("Time behind the leader."), from: secondsIn("raw.gap_to_leader") },
    gap_to_leader_laps: { ...column.integer("Whole laps behind the leader."), from: lapsIn("raw.gap_to_leader") },
    interval_s: { ...column.double("Time behind the car ahead."), from: secondsIn('raw."interval"') },
    interval_laps: { ...column.integer("Whole laps behind the car ahead."), from: lapsIn('raw."interval"') },
  },
});
