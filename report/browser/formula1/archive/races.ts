import { distinct, groupBy, type Rows } from "../../data.js";
import { joined, sentence } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { choice, legend, menu } from "../../ui/controls.js";
import { type Child, el } from "../../ui/dom.js";
import { scroller } from "../../ui/table.js";
import { addressOf, resultLink, seasonLink } from "../links.js";
import { causeOf, type Entry, GRID, has, isRetired, outcomeOf, PLACE, POINTS, placeOf, placeText } from "./entry.js";
import { longTable, wrapped } from "./tables.js";
import { abbreviated, raceTitle, roundOf, seasonOf } from "./wording.js";

/** A row of a driver's or a team's races, oldest first, and in one race the best first. */
export interface Result extends Entry {
  readonly race_name: string | null;
}

/** The other side of a result: a driver's team, or a team's driver. */
export interface Partner {
  readonly title: string;
  readonly refOf: (result: Result) => string | null;
  readonly link: (result: Result) => HTMLElement;
}

const ALL_SEASONS = "all";

const KINDS = {
  all: () => true,
  wins: (result) => placeOf(result) === 1,
  podiums: (result) => (placeOf(result) ?? Infinity) <= 3,
  poles: (result) => has(result, "pole"),
  DNFs: isRetired,
} satisfies Record<string, (result: Result) => boolean>;

const OUTCOMES = {
  won: "Won",
  second: "Second",
  third: "Third",
  scored: "Scored",
  finished: "No points",
  out: "Not classified",
  absent: "Did not start",
};

const titleOf = (result: Result): string => raceTitle(result.race_ref, result.race_name);
const byRace = (results: readonly Result[]): Result[][] => [...groupBy(results, ({ race_ref }) => race_ref).values()];

/** A whole career in one picture: a row for each season, and a square for each round. */
export function glanceCard(results: Rows<Result>, about: string): HTMLElement {
  const best = byRace(results.all).flatMap(([first]) => first ?? []);
  const square = (result: Result): HTMLElement => {
    const title = joined(
      titleOf(result),
      result.driver_name,
      causeOf(result),
      result.doubts && `in doubt: ${result.doubts}`,
    );
    // The table of races has the same links, so the keyboard need not step through a thousand squares.
    const attributes = { href: addressOf("result", result.race_ref), title, tabindex: "-1" };
    return el("a", { ...attributes, class: `place ${outcomeOf(result)}` }, placeText(result), result.doubts && "*");
  };
  const rounds = Array.from({ length: Math.max(...best.map(({ race_ref }) => roundOf(race_ref))) }, (_, at) => at + 1);
  const seasonRow = ([season, raced]: [number, Result[]]): HTMLElement => {
    const squares = new Map(raced.map((result) => [roundOf(result.race_ref), square(result)]));
    return el(
      "tr",
      {},
      el("th", { scope: "row" }, seasonLink(season)),
      ...rounds.map((round) => el("td", {}, squares.get(round))),
    );
  };
  const seasons = [...groupBy(best, ({ race_ref }) => seasonOf(race_ref))].reverse();
  const head = (): HTMLElement =>
    el("tr", {}, ...["Round", ...rounds].map((each) => el("th", { scope: "col" }, String(each))));
  return card({
    title: "At a glance",
    about,
    doubt: best.some(({ doubts }) => doubts) && "A result with * is provisional or in doubt. Its race's page says why.",
    data: [results],
    legend: legend(Object.entries(OUTCOMES).map(([outcome, text]) => [el("i", `place sample  ${outcome}`), text])),
    draw: () =>
      scroller(
        "Results by season and round",
        el("table", "glance", el("thead", {}, head()), el("tbody", {}, ...seasons.map(seasonRow))),
      ),
  });
}

export function racesCard(results: Rows<Result>, partner: Partner): HTMLElement {
  const latestFirst = byRace(results.all).reverse().flat();
  const seasons = distinct(latestFirst.map(({ race_ref }) => String(seasonOf(race_ref))));
  const season = menu(
    "Season",
    [[ALL_SEASONS, "All seasons"], ...seasons.map((each) => [each, each] as const)],
    ALL_SEASONS,
  );
  const kind = choice("Races", Object.keys(KINDS) as (keyof typeof KINDS)[]);
  const remarks = (result: Result): Child =>
    wrapped(sentence([causeOf(result), result.notes].filter(Boolean).join(", ")));
  return card({
    title: "Every race",
    about: "Grands Prix, latest first. Each one's page has its qualifying and sprint.",
    data: [results],
    controls: [season.element],
    legend: kind.element,
    draw: () => {
      const inSeason = ({ race_ref }: Result): boolean =>
        season.value === ALL_SEASONS || race_ref.startsWith(season.value);
      const shown = latestFirst.filter(inSeason).filter(KINDS[kind.value]);
      if (shown.length === 0)
        return emptyState(`No ${kind.value}${season.value === ALL_SEASONS ? "" : ` in ${season.value}`}.`);
      return longTable<Result>(
        "Races",
        shown,
        [
          {
            title: "Race",
            cell: (each) => wrapped(resultLink(each.race_ref, abbreviated(titleOf(each))), partner.link(each)),
          },
          { title: partner.title, isMinor: true, cell: partner.link },
          GRID,
          PLACE,
          POINTS,
          { title: "Notes", isMinor: true, cell: remarks },
        ],
        24,
      );
    },
  });
}
