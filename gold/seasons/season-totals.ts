import { type Columns, column, marked } from "../../schemas/declare/column.js";
import { shared } from "../../schemas/formula1/columns.js";

export const SEASON_MACROS = [new URL("seasons.macros.sql", import.meta.url)];

/** What `season_extents()` reads. */
export const SEASON_INPUTS = ["silver.session_entries", "silver.session_map", "silver.listed_races"] as const;

export const SEASON_MARKS: Columns = marked(
  { required: true },
  {
    is_partial: column.boolean(
      "It covers part of the season: a race or sprint is still to come, was not fetched, or has no result.",
    ),
    ...shared("is_provisional"),
  },
);

/** What the drivers' and the teams' season leaderboards have in common. */
export const SEASON_TOTALS: Columns = {
  points_rank: column.integer(
    "Rank by points, with ties settled by the best grand prix finishes. Null while anyone's points are unknown.",
  ),
  points: column.double("Points from the races and sprints in the lake. Null if those of one are unknown."),
  ...SEASON_MARKS,
  races_held: column.integer("Grands prix entered, of those in the lake."),
  wins: column.integer("Grands prix won. Null if one that was entered has no result."),
  podiums: column.integer("Grand prix finishes in the top three. Null as for `wins`."),
  qualifying_wins: column.integer(
    "Grand prix qualifying sessions classified first, before grid penalties. Null if a race is held without its qualifying.",
  ),
  season_pace_rank: column.integer(
    "Rank by the share of rivals beaten on race pace, each over the grands prix that both have a pace for. " +
      "Null with under half as many such races as anyone has.",
  ),
  median_pace_gap_pct: column.double(
    "Median over grands prix of the gap in race pace, so it depends on which were raced. A team's is its faster car's.",
  ),
};
