import { type Columns, column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { history, MARKS, RACE_LABELS, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { DECAY, FORM_MACROS } from "./recent-form.js";

export const TEAM_FORM: Columns = {
  team_recent_score: column.double("Finishes of the team's cars as a share of a win's points; half-life 3 races."),
  team_score: column.double("Finishes of the team's cars as a share of a win's points; half-life 10 races."),
  team_podium_rate: column.double("Share of the team's cars that reached the podium; half-life 6 races."),
  team_avg_finish: column.double("Place of the team's best classified car, capped at 12; half-life 6 races."),
  team_avg_qualifying: column.double("Team's best place in qualifying, or else on the grid; half-life 3 races."),
  team_qualifying_gap_pct: column.double("Team's smallest qualifying gap, capped at 3; half-life 3 races."),
  team_race_gap_pct: column.double("Team's smallest gap to the winner, capped at 3; half-life 3 races."),
  team_fastest_lap_gap_pct: column.double("Team's gap to the race's fastest lap, capped at 3; half-life 6 races."),
  team_retirement_rate: column.double("Share of the team's cars that were not classified; half-life 10 races."),
};

export const constructorForm = defineTable({
  name: "gold.constructor_form",
  description: `Each team's rolling form after each race, carried across renames. ${DECAY}`,
  grain: "race and team that started it",
  key: ["race_id", "lineage"],
  inputs: ["silver.race_entries"],
  sql: new URL("constructor_form.sql", import.meta.url),
  macros: FORM_MACROS,
  caveats: ["A row includes its own race. To predict a race, use `gold.podium_features`."],
  columns: {
    ...RACE_LABELS,
    ...history("lineage"),
    ...TEAM_LABELS,
    start_number: column.integer("Races the team has started so far under any name, with this one."),
    points_last_5: column.double("Grand Prix points from the last five starts."),
    podiums_last_5: column.integer("Podiums in the last five starts."),
    ...TEAM_FORM,
    ...MARKS,
  },
});
