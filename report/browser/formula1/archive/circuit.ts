import type { Page } from "../../../page-data.js";
import { type Rows, rowsOf } from "../../data.js";
import { day, fixed, joined, lapTime, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el, separated } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { type Figure, figures, row, type View } from "../../ui/layout.js";
import { driverLink, resultLink, seasonLink, teamLink } from "../links.js";
import { type Layout, lapTimesCard, layoutsCard } from "./lap-records.js";
import { doubtOf, type Marked, markedTotal, PARTIAL, REASONS } from "./marks.js";
import { longTable, wrapped } from "./tables.js";
import { abbreviated, raceTitle, type Span, seconds, years } from "./wording.js";

type LapRecord<Kind extends string> = Readonly<
  Record<`${Kind}_record_${"ms" | "season"}`, number | null> &
    Record<`${Kind}_record_${"driver" | "driver_ref"}`, string | null>
>;

interface Circuit extends Span, Marked, LapRecord<"lap" | "qualifying"> {
  readonly name: string;
  readonly location: string | null;
  readonly country: string | null;
  readonly races: number | null;
  readonly wins_from_pole_pct: number | null;
}

/** A race has a row for each winner, or one without a winner. */
interface Held extends Marked {
  readonly race_ref: string;
  readonly season: number;
  readonly race_name: string | null;
  readonly race_date: string | null;
  readonly is_cancelled: boolean | null;
  readonly layout_ref: string | null;
  readonly driver_ref: string | null;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly constructor_name: string | null;
  readonly grid_position: number | null;
  readonly pole_ref: string | null;
  readonly pole_name: string | null;
  readonly fastest_lap_ms: number | null;
  readonly has_doubtful_place: boolean | null;
}

interface Winner extends Marked {
  readonly ref: string | null;
  readonly name: string | null;
  readonly wins: number;
  readonly seasons: string;
}

const SHOWN_WINNERS = 8;

export function circuitView(page: Page): View | undefined {
  const [circuit] = rowsOf<Circuit>(page, "circuit").all;
  if (!circuit) return undefined;
  const races = rowsOf<Held>(page, "races");
  const layouts = rowsOf<Layout>(page, "layouts");
  return {
    title: circuit.name,
    context: joined("Circuit", [circuit.location, circuit.country].filter(Boolean).join(", ")),
    content:
      circuit.races === null
        ? [racesCard(races)]
        : [
            circuitFigures(circuit, layouts.all.length),
            racesCard(races),
            row(
              winnersCard("Winning drivers", rowsOf(page, "drivers"), driverLink, circuit),
              winnersCard("Winning teams", rowsOf(page, "teams"), teamLink, circuit),
            ),
            layoutsCard(layouts),
            lapTimesCard(races, layouts.all),
          ],
  };
}

function circuitFigures(circuit: Circuit, layoutCount: number): Child {
  const doubt = doubtOf(circuit);
  const record = (label: string, kind: "lap" | "qualifying"): Figure | false => {
    const [time, season] = [circuit[`${kind}_record_ms`], circuit[`${kind}_record_season`]];
    if (time === null) return false;
    const driver = driverLink(circuit[`${kind}_record_driver_ref`], circuit[`${kind}_record_driver`]);
    return {
      label: layoutCount > 1 ? `${label}, latest layout` : label,
      value: lapTime(seconds(time)),
      detail: separated([driver, season !== null && seasonLink(season)]),
      doubt: joined(doubt, layoutCount === 0 && "Without F1DB, early laps are unknown and layouts are not told apart."),
    };
  };
  return figures(
    { label: "Grands Prix", value: number(circuit.races), detail: years(circuit), doubt },
    record("Lap record", "lap"),
    record("Qualifying record", "qualifying"),
    circuit.wins_from_pole_pct !== null && {
      label: "Won from pole",
      value: `${fixed(circuit.wins_from_pole_pct, 0)}%`,
      detail: "of its races",
      doubt,
    },
  );
}

function racesCard(races: Rows<Held>): HTMLElement {
  const team = (race: Held): Child => race.driver_ref && teamLink(race.constructor_ref, race.constructor_name ?? NONE);
  const winner = (race: Held): Child => {
    if (!race.driver_ref)
      return wrapped(el("span", "muted", race.is_cancelled ? "Cancelled" : `No result · ${day(race.race_date)}`));
    const reason = joined(doubtOf(race), race.has_doubtful_place && REASONS.place);
    return wrapped(doubted(driverLink(race.driver_ref, race.driver_name), reason), team(race));
  };
  return card({
    title: "Every race",
    data: [races],
    draw: () =>
      longTable("Races", races.all, [
        {
          title: "Race",
          cell: (race) => wrapped(resultLink(race.race_ref, abbreviated(raceTitle(race.race_ref, race.race_name)))),
        },
        { title: "Winner", cell: winner },
        { title: "Team", isMinor: true, cell: team },
        { title: "Grid", isNumber: true, cell: (race) => number(race.grid_position) },
        { title: "Pole", isMinor: true, cell: (race) => driverLink(race.pole_ref, race.pole_name ?? NONE) },
        { title: "Fastest lap", isNumber: true, isMinor: true, cell: (race) => lapTime(seconds(race.fastest_lap_ms)) },
      ]),
  });
}

function winnersCard(title: string, winners: Rows<Winner>, link: typeof driverLink, circuit: Circuit): HTMLElement {
  return card({
    title,
    doubt: circuit.is_partial && PARTIAL,
    data: [winners],
    draw: () =>
      longTable<Winner>(
        title,
        winners.all,
        [
          { title: "Name", cell: ({ ref, name }) => link(ref, name ?? NONE) },
          markedTotal("Wins", "wins"),
          {
            title: "In",
            cell: ({ seasons }) => wrapped(separated(seasons.split(", ").map((season) => seasonLink(Number(season))))),
          },
        ],
        SHOWN_WINNERS,
      ),
  });
}
