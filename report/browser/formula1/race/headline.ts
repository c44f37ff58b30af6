import { teamColour } from "../../colour.js";
import { counted, joined, lapTime } from "../../format.js";
import type { Child } from "../../ui/dom.js";
import { type Figure, figures } from "../../ui/layout.js";
import { type RaceContext, type Result, type Team, withDrivers } from "./context.js";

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
      value: winner.series.name,
      colour: winner.series.colour,
      detail: joined(winner.team_name, margin != null && `by\u00a0${margin.toFixed(3)}\u00a0s`),
    },
    fastest && {
      label: "Fastest driver",
      value: fastest.series.name,
      colour: fastest.series.colour,
      detail: joined(
        `${lapTime(fastest.fastest_legal_lap_s)} on lap ${fastest.fastest_legal_lap_number}`,
        results.some(({ is_missing_laps }) => is_missing_laps) && "of the laps held",
      ),
    },
    bestTeam(context.teams.all),
    climber && {
      label: "Most places gained",
      value: climber.series.name,
      colour: climber.series.colour,
      detail: `${counted(climber.positions_gained ?? 0, "place")}, from P${climber.grid_position} to P${climber.position}`,
    },
  );
}

function bestTeam([best, next]: readonly Team[]): Figure | undefined {
  if (best?.pace_gap_s == null) return undefined;
  return {
    label: "Best team pace",
    value: best.team_name,
    colour: teamColour(best.team_colour),
    detail:
      next?.pace_gap_s == null
        ? `${lapTime(best.median_clean_lap_s)} median clean lap`
        : `${(next.pace_gap_s - best.pace_gap_s).toFixed(3)} s a lap clear of ${next.team_name}`,
  };
}
