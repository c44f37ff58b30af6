import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedLaps = cleanEndpoint("laps", {
  name: "silver.cleaned_laps",
  description: "Laps as OpenF1 timed them, typed. `silver.enriched_laps` adds drivers and flags.",
  grain: "session, driver and lap",
  key: ["session_key", "driver_number", "lap_number"],
  columns: {
    ...asSent("driver_number", "lap_number", "date_start"),
    lap_duration_s: "lap_duration",
    sector_1_s: "duration_sector_1",
    sector_2_s: "duration_sector_2",
    sector_3_s: "duration_sector_3",
    i1_speed_kph: "i1_speed",
    i2_speed_kph: "i2_speed",
    st_speed_kph: "st_speed",
    ...asSent("is_pit_out_lap", "segments_sector_1", "segments_sector_2", "segments_sector_3"),
  },
  prefer: "lap_duration_s is null",
});
