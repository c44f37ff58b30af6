import * as Plot from "@observablehq/plot";
import { plot, tip, wholeTicks } from "../../charts/plot.js";
import { MAIN, paletteColour } from "../../colour.js";
import { extent, type Rows } from "../../data.js";
import { fixed, lapTime, NONE } from "../../format.js";
import { card } from "../../ui/card.js";
import { legend } from "../../ui/controls.js";
import { type Child, separated, swatch } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { table } from "../../ui/table.js";
import { driverLink, resultLink, teamLink } from "../links.js";
import { tally, wrapped } from "./tables.js";
import { raceTitle, type Span, seconds, years } from "./wording.js";

export interface Layout extends Span {
  readonly layout_ref: string;
  readonly course_length_km: number | null;
  readonly races: number;
  readonly lap_record_ms: number | null;
  readonly lap_record_speed_kph: number | null;
  readonly driver_ref: string | null;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly constructor_name: string | null;
  readonly season: number | null;
  readonly race_ref: string | null;
  readonly is_partial: boolean;
}

interface FastestLap {
  readonly race_ref: string;
  readonly race_name: string | null;
  readonly season: number;
  readonly layout_ref: string | null;
  readonly fastest_lap_ms: number | null;
}

/** Fewer points show no trend. */
const LEAST_RACES = 4;

const lengthOf = ({ course_length_km: km }: Layout): string => (km === null ? NONE : `${fixed(km)} km`);

export function layoutsCard(layouts: Rows<Layout>): HTMLElement {
  const holder = ({ driver_ref, driver_name, race_ref, season }: Layout): Child =>
    driver_ref ? wrapped(separated([driverLink(driver_ref, driver_name), resultLink(race_ref, String(season))])) : NONE;
  return card({
    title: "Lap records by layout",
    about: "The fastest lap in a Grand Prix. Small changes to the track make no new layout.",
    empty: layouts.all.length === 0 && "Only F1DB tells layouts apart. `f1lake import f1db` fetches it.",
    data: [layouts],
    draw: () =>
      table<Layout>("Layouts", layouts.all, [
        { title: "Layout", cell: (layout) => wrapped(years(layout), lengthOf(layout)) },
        { title: "Length", isNumber: true, isMinor: true, cell: lengthOf },
        tally("Races", "races", true),
        {
          title: "Record",
          isNumber: true,
          cell: ({ lap_record_ms, is_partial }) =>
            doubted(
              lapTime(seconds(lap_record_ms)),
              is_partial && "The lake lacks the fastest lap of a race on this layout.",
            ),
        },
        { title: "km/h", isNumber: true, isMinor: true, cell: (layout) => fixed(layout.lap_record_speed_kph, 1) },
        { title: "Set by", cell: holder },
        {
          title: "Team",
          isMinor: true,
          cell: (layout) => teamLink(layout.constructor_ref, layout.constructor_name ?? NONE),
        },
      ]),
  });
}

export function lapTimesCard(races: Rows<FastestLap>, layouts: readonly Layout[]): Child {
  const timed = races.all.filter(({ fastest_lap_ms }) => fastest_lap_ms !== null);
  if (timed.length < LEAST_RACES) return false;
  const colours = new Map(layouts.map(({ layout_ref }, at) => [layout_ref, paletteColour(at)]));
  const position = { x: "season", y: (race: FastestLap) => seconds(race.fastest_lap_ms) };
  const seasons = extent(timed.map(({ season }) => season));
  const key = layouts.map(
    (layout, at) => [swatch(paletteColour(at), "box"), `${years(layout)}, ${lengthOf(layout)}`] as const,
  );
  return card({
    title: "Fastest lap by year",
    about: "The fastest lap of each Grand Prix here, wet or dry.",
    data: [races],
    legend: key.length > 1 && legend(key.toReversed()),
    draw: (width) =>
      plot("Each race's fastest lap, by season", width, {
        height: 280,
        marginLeft: 44,
        x: { ticks: wholeTicks(seasons, width), tickFormat: "d", inset: 12 },
        y: {
          grid: true,
          nice: true,
          ticks: 5,
          tickFormat: (time: number) => lapTime(time, Number.isInteger(time) ? 0 : 1),
        },
        color: { type: "identity" },
        marks: [
          Plot.dot(timed, {
            ...position,
            r: 4,
            fill: (race: FastestLap) => colours.get(race.layout_ref ?? "") ?? MAIN,
          }),
          tip(timed, (race) => [raceTitle(race.race_ref, race.race_name), lapTime(position.y(race))], position),
        ],
      }),
  });
}
