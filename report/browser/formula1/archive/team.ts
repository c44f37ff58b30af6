import type { Page } from "../../../page-data.js";
import { type Rows, rowsOf } from "../../data.js";
import { counted, joined } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import type { View } from "../../ui/layout.js";
import { driverLink, teamLink } from "../links.js";
import { type Career, careerFigures, type Season, seasonsCard } from "./career.js";
import { driverOf } from "./entry.js";
import { type Marked, markedTotal, PARTIAL } from "./marks.js";
import { glanceCard, type Partner, type Result, racesCard } from "./races.js";
import { longTable, tally, wrapped, YEARS } from "./tables.js";
import { ordinal, type Span, years } from "./wording.js";

interface Driver extends Span, Marked {
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly starts: number;
  readonly wins: number;
  readonly podiums: number;
  readonly best_position: number | null;
}

/** The same marque with another engine, or the same team under another name. */
interface Relative extends Span, Marked {
  readonly constructor_ref: string;
  readonly relative_ref: string;
  readonly relative_name: string | null;
  readonly starts: number;
  readonly wins: number;
  readonly titles: number;
}

interface MarqueMember extends Relative {
  readonly marque: string;
  readonly marque_wins: number;
  readonly marque_titles: number;
}

const DRIVER: Partner = {
  title: "Driver",
  refOf: (result) => result.driver_ref,
  link: driverOf,
};

export function teamView(page: Page): View | undefined {
  const [career] = rowsOf<Career>(page, "career").all;
  if (!career) return undefined;
  const seasons = rowsOf<Season>(page, "seasons");
  const results = rowsOf<Result>(page, "results");
  return {
    title: career.name,
    context: joined(career.nationality ? `${career.nationality} constructor` : "Constructor", years(career)),
    content:
      results.all.length === 0
        ? [emptyState("The lake has this team in practice, qualifying or a sprint, and in no Grand Prix's result.")]
        : [
            careerFigures(career, seasons.all, results.all),
            marqueCard(rowsOf(page, "marque")),
            seasonsCard(seasons, results, DRIVER),
            driversCard(rowsOf(page, "drivers"), career),
            relativesCard("The same team under other names", "Records stay with each name.", rowsOf(page, "lineage")),
            glanceCard(results, "The best car's place in each Grand Prix."),
            racesCard(results, DRIVER),
          ],
  };
}

function driversCard(drivers: Rows<Driver>, career: Career): HTMLElement {
  return card({
    title: "Drivers",
    about: "What each did in this team's cars.",
    doubt: career.is_partial && PARTIAL,
    data: [drivers],
    draw: () =>
      longTable<Driver>("Drivers", drivers.all, [
        {
          title: "Driver",
          cell: (each) => wrapped(driverLink(each.driver_ref, each.driver_name ?? each.driver_ref), years(each)),
        },
        YEARS,
        markedTotal("Starts", "starts"),
        tally("Wins", "wins"),
        tally("Podiums", "podiums"),
        { title: "Best", isNumber: true, cell: ({ best_position }) => ordinal(best_position) },
      ]),
  });
}

function marqueCard(members: Rows<MarqueMember>): Child {
  const [first] = members.all;
  if (!first) return false;
  const together = `${counted(first.marque_wins, "win")} and ${counted(first.marque_titles, "title")}`;
  const about = `The history lists some of its cars apart, by engine. Together they have ${together}.`;
  return relativesCard(`All of ${first.marque}`, about, members);
}

function relativesCard(title: string, about: string, relatives: Rows<Relative>): Child {
  if (relatives.all.length < 2) return false;
  const name = ({ constructor_ref, relative_ref, relative_name }: Relative): Child =>
    relative_ref === constructor_ref ? el("strong", {}, relative_name) : teamLink(relative_ref, relative_name);
  return card({
    title,
    about,
    data: [relatives],
    draw: () =>
      longTable<Relative>(title, relatives.all, [
        { title: "Name", cell: (each) => wrapped(name(each), years(each)) },
        YEARS,
        markedTotal("Starts", "starts"),
        tally("Wins", "wins"),
        tally("Titles", "titles"),
      ]),
  });
}
