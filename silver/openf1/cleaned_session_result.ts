import { column } from "../../schemas/declare/column.js";
import { cleanEndpoint, lapsIn, secondsIn } from "./from-contract.js";
import { listedOnce } from "./listed-once.js";

const bestLapIn = (phase: number) => ({
  ...column.double(`Best lap of qualifying phase ${phase}.`),
  from: secondsIn(`(raw.duration ->> '$[${phase - 1}]')`),
});

export const cleanedSessionResult = cleanEndpoint("session_result", {
  name: "silver.cleaned_session_result",
  description: "The classification as formula1.com lists it, with its mixed cells split into typed columns.",
  grain: "session and driver",
  key: ["session_key", "driver_number"],
  ...listedOnce("result", "position"),
  columns: {
    driver_number: "driver_number",
    position: {
      ...column.integer("Classified place. Null when disqualified or not classified."),
      from: "raw.position ->> '$'",
    },
    laps_completed: "number_of_laps",
    points: "points",
    is_dnf: { ...column.boolean("Did not finish."), from: "coalesce(raw.dnf, false)" },
    is_dns: { ...column.boolean("Did not start."), from: "coalesce(raw.dns, false)" },
    is_dsq: { ...column.boolean("Disqualified."), from: "coalesce(raw.dsq, false)" },
    duration_s: {
      ...column.double("Race time, or the best lap of a practice. Null in qualifying and for lapped cars."),
      from: secondsIn("raw.duration"),
    },
    gap_to_leader_s: { ...column.double("Time behind the leader."), from: secondsIn("raw.gap_to_leader") },
    gap_to_leader_laps: { ...column.integer("Whole laps behind the leader."), from: lapsIn("raw.gap_to_leader") },
    q1_s: bestLapIn(1),
    q2_s: bestLapIn(2),
    q3_s: bestLapIn(3),
  },
});
