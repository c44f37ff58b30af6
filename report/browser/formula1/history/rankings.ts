import { type Bar, barChart } from "../../charts/bars.js";
import type { Rows } from "../../data.js";
import { counted, number } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { type Child, el } from "../../ui/dom.js";
import { doubtOfAny, type Marked } from "../archive/marks.js";
import { years } from "../archive/wording.js";
import { addressOf } from "../links.js";
import { type Career, type Kind, MARQUES, MEASURES, type Tally } from "./lists.js";

interface Nationality extends Tally, Marked {
  readonly nationality: string;
  readonly competitors: number;
}

export interface Country extends Marked {
  readonly country: string | null;
  readonly races: number;
  readonly circuits: number;
  readonly first_season: number;
  readonly last_season: number;
}

const LEADERS = 12;

const tallies = ({ starts, podiums, wins, titles }: Tally): string[] => [
  `${counted(starts, "start")}, ${counted(podiums, "podium")}`,
  `${counted(wins, "win")}, ${counted(titles, "title")}`,
];

export function leadersCard(kind: Kind, careers: Rows<Career>): HTMLElement {
  const title = `Career leaders: ${kind}s`;
  const measure = choice("Leaders", MEASURES);
  return card({
    title,
    about: kind === "driver" ? "A shared win counts for both drivers." : MARQUES,
    doubt: doubtOfAny(careers.all),
    data: [careers],
    legend: measure.element,
    draw: (width) => {
      const bars = careers.all.flatMap((career) => {
        const value = career[measure.value];
        const href = addressOf(kind === "driver" ? "driver" : "team", career.ref);
        return value === null
          ? []
          : { label: career.name ?? career.ref, href, value, tip: [years(career), ...tallies(career)] };
      });
      const unknown = careers.all.filter((career) => career[measure.value] === null).map(({ name }) => name);
      return [
        ranking(width, `${title}, by ${measure.value}`, bars, LEADERS),
        unknown.length > 0 && el("p", "note", `Not ranked, for a race without a grid: ${unknown.join(", ")}.`),
      ];
    },
  });
}

export function nationalityCard(kind: Kind, nationalities: Rows<Nationality>): HTMLElement {
  const title = `By ${kind} nationality`;
  const measure = choice("Nationalities", ["starts", "podiums", "wins", "titles"]);
  const extent = choice("Nationalities shown", [`top ${LEADERS}`, "all"]);
  return card({
    title,
    about: kind === "driver" ? "Totals of all drivers of each nationality." : "A start is one car in one race.",
    doubt: doubtOfAny(nationalities.all),
    data: [nationalities],
    controls: [nationalities.all.length > LEADERS && extent.element],
    legend: measure.element,
    draw: (width) =>
      ranking(
        width,
        `${title}: ${measure.value}`,
        nationalities.all.map((each) => ({
          label: each.nationality,
          value: each[measure.value],
          tip: [counted(each.competitors, kind), ...tallies(each)],
        })),
        extent.value === "all" ? Infinity : LEADERS,
      ),
  });
}

export function countriesCard(countries: Rows<Country>): HTMLElement {
  const bars = countries.all.map((each) => ({
    label: each.country ?? "Unknown",
    value: each.races,
    text: number(each.races),
    tip: [`${counted(each.races, "race")} at ${counted(each.circuits, "circuit")}`, years(each)],
  }));
  return card({
    title: "Races by country",
    doubt: doubtOfAny(countries.all),
    data: [countries],
    draw: (width) => {
      const count = width > 800 && bars.length > LEADERS ? 2 : 1;
      const each = Math.ceil(bars.length / count);
      const columns = Array.from({ length: count }, (_, at) => bars.slice(at * each, (at + 1) * each));
      return el(
        "div",
        "columns",
        ...columns.map((column) =>
          barChart(width / count - 24 * (count - 1), "Grands Prix held in each country", column, 24, bars),
        ),
      );
    },
  });
}

function ranking(width: number, description: string, bars: readonly Omit<Bar, "text">[], limit: number): Child {
  const top = bars
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value)
    .slice(0, limit)
    .map((bar) => ({ ...bar, text: number(bar.value) }));
  return top.length > 0 ? barChart(width, description, top) : emptyState("None so far.");
}
