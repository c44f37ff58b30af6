import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedPit = cleanEndpoint("pit", {
  name: "silver.cleaned_pit",
  description: "Passages through the pit lane as OpenF1 lists them. `silver.pit_visits` ties them to laps.",
  grain: "session, driver and passage",
  key: ["session_key", "driver_number", "passage_id"],
  caveats: [
    "Some sessions have no rows although cars stopped, and a few hold rows of the next session.",
    "`lap_number` is the in-lap in races and the out-lap elsewhere. It can repeat or be null, so it is not the key.",
  ],
  columns: {
    driver_number: "driver_number",
    passage_id: {
      ...column.text("The passage's instant in Unix milliseconds or, when it has none, its lap."),
      from: "coalesce(epoch_ms(try_cast(raw.date as timestamptz))::varchar, 'lap ' || raw.lap_number)",
    },
    ...asSent("lap_number", "date"),
    lane_duration_s: {
      ...column.double("Time in the pit lane."),
      from: "coalesce(raw.lane_duration, raw.pit_duration)",
    },
    stop_duration_s: "stop_duration",
  },
  reject: [{ reason: "the passage has neither a time nor a lap", when: "passage_id is null" }],
  prefer: "lane_duration_s is null",
});
