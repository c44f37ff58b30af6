import { distinct, type Rows } from "../../data.js";
import { NONE, sentence } from "../../format.js";
import { card } from "../../ui/card.js";
import { menu } from "../../ui/controls.js";
import type { Child } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { type Marked, markedTotal } from "../archive/marks.js";
import { longTable, tally, wrapped, YEARS } from "../archive/tables.js";
import { type Span, years } from "../archive/wording.js";
import { circuitLink, driverLink, seasonLink, teamLink } from "../links.js";

export type Kind = "driver" | "constructor";
export type Tally = Readonly<Record<"starts" | "podiums" | "wins" | "titles", number>>;

export interface Career extends Tally, Span, Marked {
  readonly ref: string;
  readonly name: string | null;
  readonly nationality: string | null;
  readonly poles: number | null;
}

interface Champions {
  readonly season: number;
  readonly driver_ref: string | null;
  readonly driver_name: string | null;
  readonly is_driver_in_doubt: boolean | null;
  readonly constructor_ref: string | null;
  readonly constructor_name: string | null;
  readonly is_team_in_doubt: boolean | null;
}

interface Circuit extends Span, Marked {
  readonly circuit_ref: string;
  readonly circuit_name: string | null;
  readonly country: string | null;
  readonly races: number;
}

export const MEASURES = ["wins", "titles", "podiums", "poles", "starts"] as const;
export const MARQUES = "A marque counts as one, whatever its engines.";

const ANY_NATIONALITY = "all";
const SHOWN = 10;

const most = (key: (typeof MEASURES)[number] | "last_season") => (a: Career, b: Career) =>
  (b[key] ?? -1) - (a[key] ?? -1);

const ORDERS: Readonly<Record<string, (a: Career, b: Career) => number>> = {
  ...Object.fromEntries(MEASURES.map((measure) => [measure, most(measure)])),
  latest: most("last_season"),
  name: (a, b) => (a.name ?? a.ref).localeCompare(b.name ?? b.ref, "en"),
};

export function everyoneCard(kind: Kind, careers: Rows<Career>): HTMLElement {
  const link = kind === "driver" ? driverLink : teamLink;
  const nationalities = distinct(careers.all.flatMap(({ nationality }) => nationality ?? [])).sort();
  const nationality = menu(
    `${sentence(kind)} nationality`,
    [[ANY_NATIONALITY, "Any nationality"], ...nationalities.map((each) => [each, each] as const)],
    ANY_NATIONALITY,
  );
  const order = menu(
    `${sentence(kind)} order`,
    Object.keys(ORDERS).map((each) => [each, each === "latest" ? "Latest first" : `By ${each}`]),
    "latest",
  );
  return card({
    title: `Every ${kind}`,
    about: kind === "driver" ? "Everyone who has entered a Grand Prix." : MARQUES,
    data: [careers],
    controls: [nationality.element, order.element],
    draw: () =>
      longTable<Career>(
        `${sentence(kind)}s`,
        careers.all
          .filter((each) => [ANY_NATIONALITY, each.nationality].includes(nationality.value))
          .sort(ORDERS[order.value]),
        [
          { title: sentence(kind), cell: (each) => wrapped(link(each.ref, each.name ?? each.ref), years(each)) },
          { title: "Nationality", isMinor: true, cell: (each) => each.nationality ?? NONE },
          YEARS,
          markedTotal("Starts", "starts"),
          tally("Wins", "wins"),
          tally("Podiums", "podiums", order.value !== "podiums"),
          tally("Poles", "poles", order.value !== "poles"),
          tally("Titles", "titles"),
        ],
        SHOWN,
      ),
  });
}

export function championsCard(champions: Rows<Champions>): Child {
  if (champions.all.length === 0) return false;
  const marked = (name: Child, isInDoubt: boolean | null): Child =>
    wrapped(doubted(name, isInDoubt && "The standings are provisional, or are not those of the results."));
  return card({
    title: "Champions",
    data: [champions],
    draw: () =>
      longTable(
        "Champions",
        champions.all,
        [
          { title: "Season", cell: ({ season }) => seasonLink(season) },
          {
            title: "Driver",
            cell: (each) => marked(driverLink(each.driver_ref, each.driver_name ?? NONE), each.is_driver_in_doubt),
          },
          {
            title: "Constructor",
            cell: (each) =>
              marked(teamLink(each.constructor_ref, each.constructor_name ?? NONE), each.is_team_in_doubt),
          },
        ],
        SHOWN,
      ),
  });
}

export function circuitsCard(circuits: Rows<Circuit>): HTMLElement {
  return card({
    title: "Every circuit",
    data: [circuits],
    draw: () =>
      longTable<Circuit>(
        "Circuits",
        circuits.all,
        [
          {
            title: "Circuit",
            cell: (each) => wrapped(circuitLink(each.circuit_ref, each.circuit_name ?? each.circuit_ref)),
          },
          { title: "Country", cell: (each) => each.country ?? NONE },
          YEARS,
          markedTotal("Races", "races"),
        ],
        SHOWN,
      ),
  });
}
