import { barChart } from "../../charts/bars.js";
import { MAIN, teamColour } from "../../colour.js";
import { groupBy, type Rows } from "../../data.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import type { Figure } from "../../ui/layout.js";
import { PROVISIONAL } from "../archive/marks.js";
import { addressOf, driverLink, seasonLink, teamLink } from "../links.js";
import { chance } from "./chance.js";

/** After the latest round, likeliest first. */
export interface TitleOdds {
  readonly season: number;
  readonly race_name: string;
  readonly is_after_sprint: boolean;
  readonly championship: "driver" | "constructor";
  readonly competitor_ref: string;
  readonly name: string | null;
  readonly team_colour: string | null;
  readonly title_probability: number;
  readonly is_provisional: boolean;
}

const CHAMPIONSHIPS = {
  driver: { whose: "Drivers'", route: "driver", link: driverLink },
  constructor: { whose: "Constructors'", route: "team", link: teamLink },
} as const;
/** Below this the simulation's runs are too few to put anybody in order. */
const LEAST_SHOWN = 0.005;

const colourOf = ({ team_colour }: TitleOdds): string => (team_colour ? teamColour(team_colour) : MAIN);
const byChampionship = (odds: readonly TitleOdds[]) => [...groupBy(odds, ({ championship }) => championship)];

export function titleFigures(odds: readonly TitleOdds[]): (Figure | undefined)[] {
  return byChampionship(odds).map(([championship, [favourite]]) => {
    const { whose, link } = CHAMPIONSHIPS[championship];
    const isChampion = favourite?.title_probability === 1;
    return (
      favourite && {
        label: isChampion ? `${whose} champion` : `Favourite for the ${whose.toLowerCase()} title`,
        value: link(favourite.competitor_ref, favourite.name),
        colour: colourOf(favourite),
        doubt: favourite.is_provisional && PROVISIONAL,
        detail: [isChampion ? "of " : `${chance(favourite.title_probability)} in `, seasonLink(favourite.season)],
      }
    );
  });
}

/** Nothing once both titles are decided. */
export function titleOddsCard(odds: Rows<TitleOdds>): Child {
  const open = odds.all.filter(({ title_probability }) => title_probability >= LEAST_SHOWN && title_probability < 1);
  const [first] = open;
  if (!first) return false;
  const barOf = (each: TitleOdds) => ({
    label: each.name ?? each.competitor_ref,
    href: addressOf(CHAMPIONSHIPS[each.championship].route, each.competitor_ref),
    value: each.title_probability,
    text: chance(each.title_probability),
    colour: colourOf(each),
  });
  return card({
    title: "Title odds",
    about: `The likeliest champions after the ${first.race_name}${first.is_after_sprint ? "'s sprint" : ""}, from simulating the rest of the season.`,
    data: [odds],
    doubt: first.is_provisional && PROVISIONAL,
    draw: (width) => [
      ...byChampionship(open).flatMap(([championship, own]) => {
        const title = `${CHAMPIONSHIPS[championship].whose} title`;
        return [el("h3", {}, title), barChart(width, title, own.map(barOf), 26, open.map(barOf))];
      }),
      el(
        "p",
        "note",
        "The others have under 1%. ",
        seasonLink(first.season, `The ${first.season} season`),
        " has the odds after each round.",
      ),
    ],
  });
}
