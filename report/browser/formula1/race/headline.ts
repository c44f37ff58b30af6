import { teamColour } from "../../colour.js";
import { counted, lapTime } from "../../format.js";
import type { Child } from "../../ui/dom.js";
import { type Figure, figures } from "../../ui/layout.js";
import { PROVISIONAL } from "../archive/marks.js";
import { teamLink } from "../links.js";
import { type RaceContext, type Result, type Team, withDrivers } from "./context.js";
import { resultDoubt } from "./disputes.js";
import { nameLink } from "./drivers.js";

export const FASTEST_HELD = "The fastest of the laps held. A missing lap may have been faster.";
export const PACE_HELD = "From the laps held: some are missing.";

export function fastestLap(results: readonly Result[]): number {
  return Math.min(...results.map((result) => result.fastest_legal_lap_s ?? Infinity));
}

export function headline(context: RaceContext): Child {
  const results = withDrivers(context, context.results.all);
  const winner = results.find(({ position }) => position === 1);
  const margin = results.find(({ position }) => position === 2)?.gap_to_leader_s;
  const fastest = results.find((result) => result.fastest_legal_lap_s === fastestLap(results));
  const [climber] = results
    .filter((result) => (result.positions_gained ?? 0) > 0)
    .sort((a, b) => (b.positions_gained ?? 0) - (a.positions_gained ?? 0));
  return figures(
    winner && {
      label: "Winner",
      value: nameLink(winner.series),
      doubt: resultDoubt(context, winner.series, "position") || (winner.is_provisional && PROVISIONAL),
      colour: winner.series.colour,
      detail: [
        teamLink(winner.constructor_ref, winner.team_name),
        margin != null && `${winner.team_name ? " · " : ""}by\u00a0${margin.toFixed(3)}\u00a0s`,
      ],
    },
    fastest && {
      label: "Fastest driver",
      value: nameLink(fastest.series),
      doubt: results.some(({ is_missing_laps }) => is_missing_laps) && FASTEST_HELD,
      colour: fastest.series.colour,
      detail: `${lapTime(fastest.fastest_legal_lap_s)} on lap ${fastest.fastest_legal_lap_number}`,
    },
    bestTeam(context.teams.all),
    climber && {
      label: "Most places gained",
      value: nameLink(climber.series),
      doubt: resultDoubt(context, climber.series, "position") || resultDoubt(context, climber.series, "grid_position"),
      colour: climber.series.colour,
      detail: `${counted(climber.positions_gained ?? 0, "place")}, from P${climber.grid_position} to P${climber.position}`,
    },
  );
}

function bestTeam(teams: readonly Team[]): Figure | undefined {
  const [best, next] = teams;
  if (best?.pace_gap_s == null) return undefined;
  return {
    label: "Best team pace",
    value: teamLink(best.constructor_ref, best.team_name),
    doubt: teams.some(({ is_missing_laps }) => is_missing_laps) && PACE_HELD,
    colour: teamColour(best.team_colour),
    detail:
      next?.pace_gap_s == null
        ? `${lapTime(best.median_clean_lap_s)} median clean lap`
        : [
            `${(next.pace_gap_s - best.pace_gap_s).toFixed(3)} s a lap clear of `,
            teamLink(next.constructor_ref, next.team_name),
          ],
  };
}
