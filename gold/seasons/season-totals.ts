import { type Columns, column } from "../../schemas/declare/column.js";

/** What the drivers' and the teams' season leaderboards have in common. */
export const SEASON_TOTALS: Columns = {
  points_rank: column.integer("Rank by points, with ties settled by the best grand prix finishes.", { required: true }),
  points: column.double("Points from the races and sprints in the lake.", { required: true }),
  races_held: column.integer("Grands prix entered, of those in the lake."),
  wins: column.integer("Grands prix won."),
  podiums: column.integer("Grand prix finishes in the top three."),
  qualifying_wins: column.integer("Grand prix qualifying sessions classified first, before grid penalties."),
  season_pace_rank: column.integer("Rank by `median_pace_gap_pct`."),
  median_pace_gap_pct: column.double("Median over grands prix of the gap in race pace. A team's is its faster car's."),
};
