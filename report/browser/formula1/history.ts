import type { Page } from "../../page-data.js";
import { type Bar, barChart } from "../charts/bars.js";
import { extent, type Rows, rowsOf, total } from "../data.js";
import { counted, number } from "../format.js";
import { card, emptyState } from "../ui/card.js";
import { choice } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { type Figure, figures, row, type View } from "../ui/layout.js";

type Tally = Readonly<Record<"starts" | "podiums" | "wins" | "titles", number>>;

interface Span {
  readonly first_season: number;
  readonly last_season: number;
}

interface Nationality extends Tally {
  readonly nationality: string;
  readonly competitors: number;
}

interface Career extends Tally, Span {
  readonly full_name?: string;
  readonly marque?: string;
  readonly poles: number | null;
  readonly is_provisional: boolean;
  readonly is_partial: boolean;
}

interface Country extends Span {
  readonly country: string | null;
  readonly races: number;
  readonly circuits: number;
}

const SHOWN = 12;

const nameOf = (career: Career): string => career.full_name ?? career.marque ?? "Unknown";
const years = ({ first_season: first, last_season: last }: Span): string =>
  first === last ? `${first}` : `${first} to ${last}`;
const tallies = ({ starts, podiums, wins, titles }: Tally): string[] => [
  `${counted(starts, "start")}, ${counted(podiums, "podium")}`,
  `${counted(wins, "win")}, ${counted(titles, "title")}`,
];

export function historyView(page: Page): View {
  const countries = rowsOf<Country>(page, "countries");
  const drivers = rowsOf<Career>(page, "drivers");
  const constructors = rowsOf<Career>(page, "constructors");
  if (drivers.all.length === 0) {
    const remedy = "`f1lake run` fetches it from Kaggle, and `f1lake import PATH` reads a copy of your own.";
    return { title: "History", content: [emptyState(`The lake has no history yet. ${remedy}`)] };
  }
  const [first, last] = extent(countries.all.flatMap((country) => [country.first_season, country.last_season]));
  const mostWins = (label: string, [career]: readonly Career[]): Figure | undefined =>
    career && {
      label,
      value: nameOf(career),
      detail: `${counted(career.wins, "win")} from ${counted(career.starts, "start")}`,
    };
  return {
    title: "History",
    context: `The world championship, ${years({ first_season: first, last_season: last })}`,
    content: [
      figures(
        {
          label: "Grands Prix held",
          value: number(total(countries.all.map(({ races }) => races))),
          detail: `in ${counted(countries.all.length, "country", "countries")}`,
        },
        mostWins("Driver with most wins", drivers.all),
        mostWins("Constructor with most wins", constructors.all),
      ),
      row(careersCard("Career leaders: drivers", drivers), careersCard("Career leaders: constructors", constructors)),
      row(
        nationalityCard("driver", rowsOf(page, "driverNationalities")),
        nationalityCard("constructor", rowsOf(page, "constructorNationalities")),
      ),
      countriesCard(countries),
    ],
  };
}

function caveatsOf(careers: readonly Career[]): string | undefined {
  const withoutPoles = careers.filter(({ poles }) => poles === null).map(nameOf);
  const caveats = [
    careers.some(({ marque }) => marque) && "A marque counts as one, whatever its engines.",
    careers.some(({ is_partial }) => is_partial) && "The lake lacks some races, so careers may be incomplete.",
    careers.some(({ is_provisional }) => is_provisional) && "The latest results are provisional.",
    withoutPoles.length > 0 && `Not ranked by poles, for a race without a grid: ${withoutPoles.join(", ")}.`,
  ];
  return caveats.filter(Boolean).join(" ") || undefined;
}

function careersCard(title: string, careers: Rows<Career>): HTMLElement {
  const measure = choice("Measure", ["wins", "titles", "podiums", "poles", "starts"]);
  return card({
    title,
    about: caveatsOf(careers.all),
    data: [careers],
    legend: measure.element,
    draw: (width) =>
      ranking(
        width,
        `${title}, by ${measure.value}`,
        careers.all.map((career) => ({
          label: nameOf(career),
          value: career[measure.value] ?? 0,
          tip: [years(career), ...tallies(career)],
        })),
      ),
  });
}

function nationalityCard(kind: string, nationalities: Rows<Nationality>): HTMLElement {
  const measure = choice("Measure", ["starts", "podiums", "wins", "titles"]);
  const title = `By ${kind} nationality`;
  return card({
    title,
    about: kind === "driver" ? "Totals of all drivers of each nationality." : "A start is one car in one race.",
    data: [nationalities],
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
      ),
  });
}

function countriesCard(countries: Rows<Country>): HTMLElement {
  const bars = countries.all.map((each) => ({
    label: each.country ?? "Unknown",
    value: each.races,
    text: number(each.races),
    tip: [`${counted(each.races, "race")} at ${counted(each.circuits, "circuit")}`, years(each)],
  }));
  return card({
    title: "Races by country",
    data: [countries],
    draw: (width) => {
      const count = width > 800 && bars.length > SHOWN ? 2 : 1;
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

function ranking(width: number, description: string, bars: readonly Omit<Bar, "text">[]): Element {
  const top = bars
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value)
    .slice(0, SHOWN)
    .map((bar) => ({ ...bar, text: number(bar.value) }));
  return top.length > 0 ? barChart(width, description, top) : emptyState("None so far.");
}
