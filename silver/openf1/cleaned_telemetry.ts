import { column } from "../../schemas/declare/column.js";
import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedTelemetry = cleanEndpoint("car_data", {
  name: "silver.cleaned_telemetry",
  description: "Car data at about 3.7 samples a second, for sessions fetched with `--telemetry`.",
  grain: "session, driver and instant",
  key: ["session_key", "driver_number", "date"],
  partitionBy: "session_key",
  distributed: true,
  caveats: ["The feed sends 104 for a pedal it cannot read, and now and then an impossible gear. Those are null here."],
  columns: {
    ...asSent("driver_number", "date"),
    speed_kph: "speed",
    rpm: "rpm",
    gear: {
      ...column.integer("Gear, 0 for neutral."),
      from: "case when raw.n_gear between 0 and 8 then raw.n_gear end",
    },
    throttle_pct: {
      ...column.integer("Throttle, 0 to 100."),
      from: "case when raw.throttle between 0 and 100 then raw.throttle end",
    },
    is_braking: {
      ...column.boolean("Whether the brake is pressed."),
      from: "case when raw.brake between 0 and 100 then raw.brake > 0 end",
    },
    is_drs_open: {
      ...column.boolean("Whether DRS is open. Null from 2026, when there is none."),
      from: "raw.drs in (10, 12, 14)",
    },
  },
});
