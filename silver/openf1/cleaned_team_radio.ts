import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedTeamRadio = cleanEndpoint("team_radio", {
  name: "silver.cleaned_team_radio",
  description: "Published team radio clips. Few exist from 2026 on.",
  grain: "clip",
  key: ["session_key", "driver_number", "recording_url"],
  columns: asSent("driver_number", "recording_url", "date"),
});
