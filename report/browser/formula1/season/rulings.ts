// Says why a table is not the plain sum of the results.
import { distinct, total } from "../../data.js";
import { counted, number } from "../../format.js";
import { type Child, el, separated } from "../../ui/dom.js";
import type { Championship } from "./championship.js";

/** The scoring rules of a season, or of each half of one that was split. */
export interface Rules {
  readonly rounds: number;
  readonly driver_results_counted: number | null;
  readonly constructor_results_counted: number | null;
  readonly is_best_car_only: boolean;
}

export function exclusionNotices({ competitors, whose, link }: Championship): HTMLElement[] {
  return competitors
    .filter(({ is_excluded }) => is_excluded)
    .map((each) =>
      el(
        "p",
        "notice",
        link(each),
        ` was excluded from the ${whose.toLowerCase()} championship, and so has no place, despite `,
        `${counted(each.points ?? 0, "point")}. The race results stand.`,
      ),
    );
}

export function scoringNotes(championship: Championship, halves: readonly Rules[]): Child[] {
  const { kind, calendar, isOfficial } = championship;
  if (!isOfficial) return [];
  const isBestCarOnly = kind === "teams" && halves.some(({ is_best_car_only }) => is_best_car_only);
  const limit = limitOf(halves, kind === "drivers" ? "driver_results_counted" : "constructor_results_counted");
  const sharedRaces = distinct(calendar.filter((round) => round.has_shared_points).map(({ round }) => round)).length;
  const notes = [
    isBestCarOnly && "Only a team's best car in each race scored.",
    limit && `Only the best ${limit} counted, and the other scores were dropped.`,
    ...(limit || isBestCarOnly ? [outscored(championship)] : deductions(championship)),
    kind === "drivers" &&
      sharedRaces > 0 &&
      `In ${counted(sharedRaces, "race")}, drivers who shared a car split its points. A shared win or podium counts for each.`,
  ];
  return separated(notes, " ");
}

/** "11 results of 16", or for a split season "5 results of the first 6 and 4 of the last 5". */
function limitOf(halves: readonly Rules[], column: `${"driver" | "constructor"}_results_counted`): string | undefined {
  const [first, second] = halves;
  if (!first?.[column] || total(halves.map((half) => half.rounds - (half[column] ?? half.rounds))) <= 0)
    return undefined;
  return second
    ? `${first[column]} results of the first ${first.rounds} races and ${second[column]} of the last ${second.rounds}`
    : `${first[column]} results of ${first.rounds}`;
}

function outscored({ competitors: [leader, ...others], link }: Championship): Child[] | undefined {
  const rival = others.find(({ points_scored }) => (points_scored ?? 0) > (leader?.points_scored ?? Infinity));
  return (
    leader &&
    rival && [
      link(rival),
      ` scored ${number(rival.points_scored)} in all, to `,
      link(leader),
      `'s ${number(leader.points_scored)}.`,
    ]
  );
}

function deductions({ competitors, link }: Championship): Child[][] {
  return competitors.flatMap((each) => {
    const lost = (each.points_scored ?? 0) - (each.derived_points ?? Infinity);
    return lost > 0 ? [[`A ruling took ${counted(lost, "point")} from `, link(each), "."]] : [];
  });
}
