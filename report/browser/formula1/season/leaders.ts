import { counted, number } from "../../format.js";
import type { Child } from "../../ui/dom.js";
import { type Figure, figures } from "../../ui/layout.js";
import { type Championship, dispute } from "./championship.js";

export function leaderFigures(drivers: Championship, teams: Championship): Child {
  return figures(leader(drivers), leader(teams), mostWins(drivers));
}

function leader({ competitors: [first, second], isOfficial, whose, doubt, link }: Championship): Figure | undefined {
  if (!first?.points) return undefined;
  // A release that an older f1lake published does not say who has clinched.
  const isChampion = first.has_clinched_title ?? (first.is_final_round && !first.differs_from_results);
  const lead = first.points - (second?.points ?? 0);
  return {
    label: `${whose} ${isChampion ? "champion" : isOfficial ? "leader" : "top scorer in the lake"}`,
    value: link(first),
    colour: first.series.colour,
    doubt: dispute(first) || doubt,
    detail: [
      counted(first.points, "point"),
      ...(second ? [lead === 0 ? " · level with " : ` · ${number(lead)} ahead of `, link(second)] : []),
    ],
  };
}

function mostWins({ competitors, doubt, link }: Championship): Figure | undefined {
  const most = Math.max(1, ...competitors.map(({ wins }) => wins ?? 0));
  const winners = competitors.filter(({ wins }) => wins === most);
  const [first, second] = winners;
  return (
    first && {
      label: "Most wins",
      value:
        winners.length > 2 ? `${winners.length} drivers` : [link(first), second && " and ", second && link(second)],
      colour: second ? undefined : first.series.colour,
      doubt,
      detail: `${counted(most, "Grand Prix", "Grands Prix")}${second ? " each" : ""}`,
    }
  );
}
