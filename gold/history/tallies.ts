import { check } from "../../schemas/declare/check.js";
import { type Columns, column } from "../../schemas/declare/column.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { TOTALS_MACROS } from "../../silver/joined/macros.js";

export const TALLY_MACROS = [TOTALS_MACROS, new URL("tallies.macros.sql", import.meta.url)];
export const TEAM_TALLY_MACROS = new URL("team-tallies.macros.sql", import.meta.url);
export const SEASON_STANDINGS_MACROS = new URL("season-standings.macros.sql", import.meta.url);

export const TALLIES_ADD_UP = check.holds(
  "wins are podiums, and starts and poles are entries",
  "wins <= podiums and starts <= entries and poles <= entries",
);

/** What the season and career leaderboards count. */
export const TALLIES: Columns = {
  entries: column.integer("Grands Prix entered."),
  starts: column.integer("Grands Prix started, each counted once however many cars were driven."),
  wins: column.integer("Grands Prix won. A shared win counts for both drivers, and once for their constructor."),
  podiums: column.integer("Podium places. A driver has at most one in a race."),
  poles: column.integer(
    "Races with the first grid slot, which after a penalty is not the fastest qualifier's. Null while a race's pole is unknown.",
  ),
  fastest_laps_since_2004: column.integer("Those of `fastest_laps` from 2004, which the history has without F1DB."),
  retirements: column.integer("Starts that ended in retirement without a classified place."),
  sprint_wins: column.integer("Sprints won."),
  points_scored: column.double(
    "All points scored so far, before any were dropped or deducted. Null while some are unknown.",
  ),
  best_position: column.integer("Best classified place."),
  fastest_laps: column.integer(
    "Races with the fastest lap, shared or not. Null if it is unknown for a start: before 2004 without F1DB, or in a provisional race.",
  ),
};

export const GRAND_SLAMS: Columns = {
  grand_slams: column.integer("Wins from pole with the fastest lap and every lap led. Null if F1DB lacks a start."),
};

export const CAR_STARTS: Columns = { car_starts: column.integer("Cars that started, over all those races.") };

export const TITLE: Columns = {
  championship_position: column.integer(
    "Place in the championship after the latest round. Null when excluded, or when a gap stops the standings.",
  ),
  championship_points: column.double("Points that count towards the championship."),
  is_champion: column.boolean("First once the season is over, unless the results have another leader."),
  ...history("differs_from_results", "is_provisional"),
  is_partial: column.boolean("The totals cover part of the season: it is not over, or the lake lacks some of it."),
};

export const CAREER: Columns = {
  first_season: column.integer("First season with a Grand Prix entry."),
  last_season: column.integer("Latest season with a Grand Prix entry."),
  seasons: column.integer("Seasons with an entry."),
  titles: column.integer("World championships won."),
  win_pct: column.double("Wins as a share of starts."),
  podium_pct: column.double("Podiums as a share of starts; for constructors, of the cars that started."),
  wins_rank: column.integer("Rank by wins, with equal counts sharing a rank."),
};
