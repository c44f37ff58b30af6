import { check } from "../../schemas/declare/check.js";
import { column, marked } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import {
  DRIVER_LABELS,
  history,
  RACE_LABELS,
  STAND_IN_IDS,
  TEAM_LABELS,
} from "../../schemas/formula1/history-columns.js";
import { TEAM_FORM } from "../history/constructor_form.js";
import { DRIVER_FORM } from "../history/driver_form.js";
import { FORM_MACROS } from "../history/recent-form.js";

const THIS_WEEKEND = {
  grid_position: column.integer(
    "Grid slot, or the last place from the pit lane; otherwise the place in qualifying, and without that the last.",
  ),
  ...history("qualifying_position"),
  grid_penalty: column.integer("Places lost between qualifying and the grid. Negative when promoted."),
  grid_log_odds: column.double("Log odds of a podium from this slot, over the last twenty years."),
  qualifying_gap_capped_pct: column.double("Gap to the best lap of the driver's last qualifying phase, capped at 3."),
  teammate_gap_capped_pct: column.double("Qualifying gap to the quickest team-mate, within ±1. Negative when ahead."),
  team_gap_capped_pct: column.double("The smallest capped qualifying gap of the team's cars."),
  qualifying_margin_pct: column.double("The third-best rival's qualifying gap minus the driver's own, within ±0.6."),
  teammate_grid_position: column.integer("Grid slot of the best-placed team-mate."),
  ...history("sprint_position"),
  field_size: column.integer("Drivers entered, whether or not they went on to start."),
};

const AGAINST_THE_FIELD = {
  strength: column.double("Mean of the driver's and the team's recent and longer scores. A newcomer's count as 0."),
  strength_rank: column.integer("Rank by strength among this race's entrants."),
  expected_gap_pct: column.double(
    "Mean of this weekend's two capped gaps and the form gaps in races and team qualifying.",
  ),
  expected_margin_pct: column.double("The third-best rival's expected gap minus the driver's own."),
  stronger_cars_behind: column.integer("Entrants of greater strength who start behind."),
  weaker_cars_ahead: column.integer("Entrants of less strength who start ahead."),
};

const STANDINGS = {
  driver_points_before: column.double("Points the driver scored on the season's earlier weekends."),
  driver_points_share: column.double("Those points as a share of the leading entrant's. Null in the first round."),
  driver_standing: column.integer("Rank by those points among this race's entrants. Null in the first round."),
  team_points_before: column.double("Points the team's cars scored on the season's earlier weekends."),
  team_points_share: column.double("Those points as a share of the leading team's. Null in the first round."),
  team_standing: column.integer("Dense rank of the team by those points. Null in the first round."),
};

const CAREER_AND_CIRCUIT = {
  driver_age_years: column.double("Driver's age on the day."),
  career_starts: column.integer("Driver's earlier starts."),
  career_podium_rate: column.double("Share of those that ended on the podium."),
  driver_circuit_starts: column.integer("Driver's starts here in the last five years."),
  driver_circuit_score: column.double("Mean of those finishes, as a share of a win's points."),
  team_circuit_score: column.double("The same for the team's cars, over the last three years."),
  circuit_hold_rate: column.double("Share of top-three starters here who reached the podium, over the last ten years."),
  circuit_retirement_rate: column.double("Share of starters here who were not classified, over the last ten years."),
};

export const podiumFeatures = defineTable({
  name: "gold.podium_features",
  description:
    "Use to train a model of who reaches the podium. To repeat the published study, see `gold.podium_study`. Every " +
    "column but `top_3` is known before the start. A race that has qualified but not run has rows, with `top_3` null.",
  grain: "race and entrant",
  key: ["race_id", "driver_id"],
  inputs: ["silver.race_entries", "gold.driver_form", "gold.constructor_form"],
  sql: new URL("podium_features.sql", import.meta.url),
  macros: [...FORM_MACROS, new URL("podium_features.macros.sql", import.meta.url)],
  caveats: [
    "Entrants who did not start are kept, with `top_3` false: leaving them out would use what happened later.",
    "Until 1964 a driver who took over a car in mid-race is listed with that car's slot. Train on later seasons.",
    "Qualifying times begin in 1994 and are complete from 2003. Fastest laps begin in 2004.",
    "Points, starts and form come from the races that the lake holds. `gold.driver_form.is_partial` says when some are missing.",
    STAND_IN_IDS,
  ],
  columns: {
    ...marked({ role: "id" }, RACE_LABELS),
    ...marked(
      { role: "id" },
      { ...history("circuit_id"), ...DRIVER_LABELS, ...TEAM_LABELS, ...history("has_doubtful_qualifying") },
    ),
    ...marked(
      { role: "feature" },
      { ...THIS_WEEKEND, ...DRIVER_FORM, ...TEAM_FORM, ...AGAINST_THE_FIELD, ...STANDINGS, ...CAREER_AND_CIRCUIT },
    ),
    ...marked({ role: "label" }, history("top_3")),
  },
  checks: [
    check.sameTotal(
      "every entrant has a row",
      "select count(*) from built",
      "select count(*) from silver.race_entries",
    ),
    {
      name: "a race is labelled for all its entrants or for none",
      sql: "select race_id from built group by all having count(top_3) not in (0, count(*))",
    },
  ],
});
