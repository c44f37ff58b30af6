import { NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { named, pill } from "../../ui/layout.js";
import { type Column, table } from "../../ui/table.js";
import { teamLink } from "../links.js";
import { chance } from "../podium/chance.js";
import { type Championship, type Competitor, dispute } from "./championship.js";

/** In a longer list, as of the years of privateers, those without points are folded away. */
const LONGEST_LIST = 30;

export function standingsCard(championship: Championship, notes: readonly Child[], empty?: string): HTMLElement {
  const { kind, competitors, whose, doubt, data } = championship;
  const title = `${whose} standings`;
  const columns = columnsOf(championship);
  const folded =
    competitors.length > LONGEST_LIST ? competitors.filter((each) => !each.points_scored && !each.points) : [];
  const listed = competitors.filter((each) => !folded.includes(each));
  let isUnfolded = false;
  const rest = (): HTMLElement => {
    const summary = el("summary", {}, `${number(folded.length)} more without points`);
    const details = el("details", {}, summary, table(`${title}, without points`, folded, columns));
    details.open = isUnfolded;
    details.addEventListener("toggle", () => {
      isUnfolded = details.open;
    });
    return details;
  };
  return card({
    title,
    about: notes,
    data: [data.standings, data.odds].filter(({ rows }) => rows.length > 0),
    doubt,
    empty: competitors.length === 0 && empty,
    draw: () => [
      table(title, listed, columns),
      folded.length > 0 && rest(),
      kind === "drivers" && el("p", "note minor", "A driver's team is the one of their latest race."),
    ],
  });
}

function columnsOf({ kind, competitors, isOfficial, link }: Championship): Column<Competitor>[] {
  const [leader] = competitors;
  const isOpen = leader?.can_win_title === true && !leader.has_clinched_title;
  const hasOdds = isOpen && latestOdds(leader) !== undefined;
  const dropsPoints = competitors.some(
    ({ points_scored, derived_points }) => (points_scored ?? 0) > (derived_points ?? Infinity),
  );
  const columns: (Column<Competitor> | false)[] = [
    isOfficial && { title: "Pos", isNumber: true, cell: place },
    {
      title: kind === "drivers" ? "Driver" : "Team",
      cell: (each) => (each.team_colour ? named(each.series.colour, link(each)) : el("span", "named", link(each))),
    },
    kind === "drivers" && {
      title: "Team",
      isMinor: true,
      cell: ({ constructor_ref, team_name }) => teamLink(constructor_ref, team_name ?? NONE),
    },
    { title: "Wins", isNumber: true, isMinor: hasOdds, cell: ({ wins }) => number(wins) },
    isOfficial &&
      !isOpen && { title: "Podiums", isNumber: true, isMinor: true, cell: ({ podiums }) => number(podiums) },
    dropsPoints && { title: "Scored", isNumber: true, cell: ({ points_scored }) => number(points_scored) },
    { title: "Points", isNumber: true, cell: (each) => doubted(el("strong", {}, number(each.points)), dispute(each)) },
    isOpen && { title: "Can reach", isNumber: true, cell: reach },
    hasOdds && {
      title: "Title",
      isNumber: true,
      cell: (each) => (each.can_win_title ? chance(latestOdds(each)) : NONE),
    },
  ];
  return columns.filter((column) => column !== false);
}

function place({ position, is_excluded }: Competitor): Child {
  return is_excluded ? el("abbr", { title: "Excluded" }, pill("EX", "problem")) : number(position);
}

function reach({ points, points_available, can_win_title }: Competitor): Child {
  if (can_win_title === false) return el("span", "muted", "Out");
  return points === null || points_available == null ? NONE : number(points + points_available);
}

function latestOdds({ odds, round }: Competitor): number | undefined {
  return odds.find((each) => each.round === round)?.title_probability;
}
