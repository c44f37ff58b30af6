import { column } from "../../schemas/declare/column.js";
import { cleanEndpoint } from "./from-contract.js";

export const cleanedWeather = cleanEndpoint("weather", {
  name: "silver.cleaned_weather",
  description: "Weather at the circuit, about once a minute.",
  grain: "session and instant",
  key: ["session_key", "date"],
  columns: {
    date: "date",
    air_temperature_c: "air_temperature",
    track_temperature_c: "track_temperature",
    humidity_pct: "humidity",
    pressure_mbar: "pressure",
    is_raining: { ...column.boolean("Whether the circuit's sensor reported rain."), from: "raw.rainfall > 0" },
    wind_direction_deg: "wind_direction",
    wind_speed_mps: "wind_speed",
  },
});
