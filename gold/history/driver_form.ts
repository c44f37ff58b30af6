import { type Columns, column } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { DRIVER_LABELS, history, MARKS, RACE_LABELS, TEAM_LABELS } from "../../schemas/formula1/history-columns.js";
import { DECAY, FORM_MACROS } from "./recent-form.js";

export const DRIVER_FORM: Columns = {
  driver_recent_score: column.double("Driver's finishes as a share of a win's points; half-life 3 races."),
  driver_score: column.double("Driver's finishes as a share of a win's points; half-life 10 races."),
  driver_podium_rate: column.double("Share of the driver's starts that ended on the podium; half-life 10 races."),
  driver_avg_finish: column.double("Driver's place when classified, capped at 12; half-life 6 races."),
  driver_avg_qualifying: column.double("Driver's place in qualifying, or else on the grid; half-life 6 races."),
  driver_qualifying_gap_pct: column.double("Driver's qualifying gap, capped at 3; half-life 6 races."),
  driver_teammate_gap_pct: column.double("Driver's gap to the team-mate in qualifying, within ±1; half-life 10 races."),
  driver_race_gap_pct: column.double("Driver's gap to the winner when classified, capped at 3; half-life 6 races."),
  driver_positions_gained: column.double("Places the driver gained from grid to finish; half-life 10 races."),
  driver_retirement_rate: column.double("Share of the driver's starts that were not classified; half-life 10 races."),
};

export const driverForm = defineTable({
  name: "gold.driver_form",
  description:
    "Use for a driver's rolling form after each start since 1950, carried across seasons. For recent pace within one " +
    "season, see `gold.race_form`. " +
    DECAY,
  grain: "race and driver who started it",
  key: ["race_id", "driver_id"],
  inputs: ["silver.race_entries"],
  sql: new URL("driver_form.sql", import.meta.url),
  macros: FORM_MACROS,
  caveats: ["A row includes its own race. To predict a race, use `gold.podium_features`."],
  columns: {
    ...RACE_LABELS,
    ...DRIVER_LABELS,
    ...TEAM_LABELS,
    ...history("position"),
    start_number: column.integer("Starts of the driver's career so far, with this one."),
    points_last_5: column.double("Grand Prix points from the last five starts."),
    podiums_last_5: column.integer("Podiums in the last five starts."),
    avg_position_last_5: column.double("Mean classified place in the last five starts."),
    ...DRIVER_FORM,
    ...MARKS,
  },
});
