import { asSent, cleanEndpoint } from "./from-contract.js";

export const cleanedChampionshipTeams = cleanEndpoint("championship_teams", {
  name: "silver.cleaned_championship_teams",
  description: "The live feed's prediction of the teams' championship around a race.",
  grain: "session and team",
  key: ["session_key", "team_name"],
  caveats: ["This is not the official standing: use the championship tables in Gold."],
  columns: asSent("team_name", "position_start", "position_current", "points_start", "points_current"),
});
