import { type Columns, column } from "../../schemas/declare/column.js";

/** What the macro `race_tallies` adds to a race's results. */
export const RACE_TALLIES: Columns = {
  overtakes_made: column.integer(
    "Passes made on track, after lap 1. Null outside races, and when missing laps could hide one.",
  ),
  overtakes_suffered: column.integer("Times passed on track, after lap 1. Null in the same cases."),
  first_lap_positions_gained: column.integer("Grid slot minus the place at the end of lap 1. Null without either."),
  penalties: column.integer(
    "Rows in `gold.race_penalties`, without reprimands. Null outside races, and unless race control's messages reach the flag.",
  ),
};
