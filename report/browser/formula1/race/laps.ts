import * as Plot from "@observablehq/plot";
import { lineChart, type Point } from "../../charts/lines.js";
import { NARROW_PX } from "../../charts/plot.js";
import type { Series } from "../../charts/series.js";
import { MUTED } from "../../colour.js";
import { distinct, extent, groupBy, type Rows, rowsOf } from "../../data.js";
import { gap, lapTime } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice, legend, seriesPicker } from "../../ui/controls.js";
import { type Child, swatch } from "../../ui/dom.js";
import { lacking, type Neutralisation, type RaceContext, withDrivers } from "./context.js";

interface Lap {
  readonly driver_number: number;
  readonly lap_number: number;
}

interface TracedLap extends Lap {
  readonly lap_duration_s: number;
  readonly rolling_avg_5lap_s: number;
}

interface PlacedLap extends Lap {
  readonly running_position: number;
  readonly gap_to_leader_s: number | null;
}

const SLOW_FIELD = { name: "Whole field slow", short: "Slow", colour: "var(--shade-slow)" };
const SHADING: Readonly<Record<string, typeof SLOW_FIELD>> = {
  safety_car: { name: "Safety car", short: "SC", colour: "var(--shade-sc)" },
  virtual_safety_car: { name: "Virtual safety car", short: "VSC", colour: "var(--shade-vsc)" },
  red_flag: { name: "Red flag", short: "Red", colour: "var(--shade-red)" },
};
const styleOf = ({ status }: Neutralisation): typeof SLOW_FIELD => SHADING[status] ?? SLOW_FIELD;

export function traceCard(context: RaceContext): HTMLElement {
  const periods = context.neutralisations.all;
  const traceOf = (name: string): { rows: Rows<TracedLap>; points: Point[] } => {
    const rows = rowsOf<TracedLap>(context.page, name);
    const points = withDrivers(context, rows.all).map(
      (lap): Point => ({
        series: lap.series,
        x: lap.lap_number,
        y: lap.rolling_avg_5lap_s,
        tip: [
          `Lap ${lap.lap_number}: ${lapTime(lap.lap_duration_s)}`,
          `Five-lap mean ${lapTime(lap.rolling_avg_5lap_s)}`,
        ],
      }),
    );
    return { rows, points };
  };
  const traces = { "Racing laps": traceOf("racingTrace"), "All laps": traceOf("trace") };
  const everyLap = traces["All laps"].points;
  const laps = lapRange(everyLap, 1);
  const picker = seriesPicker(drawn(context, everyLap), 5);
  const kind = choice("Laps", traces["Racing laps"].points.length > 0 ? ["Racing laps", "All laps"] : ["All laps"]);
  return card({
    title: "Race trace",
    about:
      "Each driver's mean time over the last five laps. Lower is faster. " +
      "Racing laps leave out the start, pit stops, safety cars and spins.",
    data: () => [traces[kind.value].rows, context.neutralisations],
    empty: everyLap.length === 0 && lacking(context, "laps"),
    controls: [kind.element],
    legend: picker.element,
    draw: (width) => {
      const { points } = traces[kind.value];
      const shown = points.filter(({ series }) => picker.value.has(series));
      const [fastest, slowest] = extent((shown.length > 0 ? shown : points).map(({ y }) => y));
      const room = Math.max(0.2, (slowest - fastest) * 0.04);
      const decimals = slowest - fastest < 6 ? 1 : 0;
      return [
        lineChart(width, {
          description: "Rolling five-lap mean of lap times",
          points: shown,
          x: { label: "Lap", domain: laps },
          y: { domain: [fastest - room, slowest + room], ticks: 6, tickFormat: (time) => lapTime(time, decimals) },
          height: width < NARROW_PX ? 340 : 420,
          marginLeft: decimals ? 50 : 42,
          behind: shading(periods, laps, width),
        }),
        shadingLegend(periods),
      ];
    },
  });
}

export function gapCard(context: RaceContext): HTMLElement {
  const positions = rowsOf<PlacedLap>(context.page, "positions");
  const periods = context.neutralisations.all;
  const points = withDrivers(context, positions.all).flatMap(
    ({ series, lap_number: x, running_position, gap_to_leader_s: y }): Point[] =>
      y === null
        ? []
        : [{ series, x, y, tip: [`P${running_position} after lap ${x}`, y > 0 && `${gap(y)} to the leader`] }],
  );
  const laps = lapRange(points, 1);
  const picker = seriesPicker(drawn(context, points), 10);
  // Cars that wait out a red flag cross the line minutes apart, which would flatten the rest of the race.
  const isStopped = ({ x }: Point): boolean =>
    periods.some(({ status, first_lap, last_lap }) => status === "red_flag" && x >= first_lap && x <= (last_lap ?? x));
  return card({
    title: "Gap to the leader",
    about: "Seconds behind the leader at the end of each lap, on the road.",
    data: [positions, context.neutralisations],
    empty: points.length === 0 && lacking(context, "running order"),
    legend: picker.element,
    draw: (width) => {
      const shown = points.filter(({ series }) => picker.value.has(series));
      const widest = Math.max(1, extent(shown.filter((point) => !isStopped(point)).map(({ y }) => y))[1]);
      return [
        lineChart(width, {
          description: "Each driver's gap to the leader by lap",
          points: shown,
          x: { label: "Lap", domain: laps },
          y: { domain: [widest * 1.04, widest * -0.02], ticks: 6, tickFormat: (seconds) => `${seconds} s` },
          height: width < NARROW_PX ? 340 : 420,
          marginLeft: 44,
          behind: shading(periods, laps, width),
        }),
        shadingLegend(periods),
      ];
    },
  });
}

export function positionsCard(context: RaceContext): HTMLElement {
  const positions = rowsOf<PlacedLap>(context.page, "positions");
  const periods = context.neutralisations.all;
  const grid = withDrivers(context, context.results.all).flatMap(({ series, grid_position: slot }): Point[] =>
    slot ? [{ series, x: 0, y: slot, tip: [`P${slot} on the grid`] }] : [],
  );
  const points = [
    ...grid,
    ...withDrivers(context, positions.all).map(
      ({ series, lap_number, running_position, gap_to_leader_s }): Point => ({
        series,
        x: lap_number,
        y: running_position,
        tip: [
          `P${running_position} after lap ${lap_number}`,
          Boolean(gap_to_leader_s) && `${gap(gap_to_leader_s)} to the leader`,
        ],
      }),
    ),
  ];
  const laps = lapRange(points, grid.length > 0 ? 0 : 1);
  const last = extent(points.map(({ y }) => y))[1];
  const picker = seriesPicker(drawn(context, points));
  const skipsLaps = [...groupBy(positions.all, ({ driver_number }) => driver_number).values()].some(
    (own) => own.length < extent(own.map(({ lap_number }) => lap_number))[1],
  );
  const notes = [
    "The order on the road at the end of each lap, before penalties.",
    grid.length > 0 && "Lap 0 is the grid.",
    skipsLaps && "Some laps' order is unknown, and the lines are drawn across them.",
  ];
  return card({
    title: "Positions by lap",
    about: notes.filter(Boolean).join(" "),
    data: [positions, context.neutralisations],
    empty: positions.all.length === 0 && lacking(context, "running order"),
    legend: picker.element,
    draw: (width) => [
      lineChart(width, {
        description: "Each driver's position by lap",
        points: points.filter(({ series }) => picker.value.has(series)),
        x: { label: "Lap", domain: laps },
        y: {
          domain: [last + 0.5, 0.5],
          ticks: [1, 5, 10, 15, 20].filter((place) => place <= last),
          tickFormat: (place) => `P${place}`,
        },
        height: 70 + Math.max(8, last) * (width < NARROW_PX ? 18 : 22),
        curve: "monotone-x",
        behind: shading(periods, laps, width),
      }),
      shadingLegend(periods),
    ],
  });
}

function drawn({ drivers }: RaceContext, points: readonly Point[]): Series[] {
  const lines = groupBy(points, ({ series }) => series);
  return [...drivers.values()].filter((series) => lines.has(series));
}

function lapRange(points: readonly Point[], first: number): [number, number] {
  return [first, Math.max(first + 1, extent(points.map(({ x }) => x))[1])];
}

function shading(periods: readonly Neutralisation[], [first, last]: [number, number], width: number): Plot.Markish {
  const bands = periods
    .map((period) => ({
      ...styleOf(period),
      from: Math.max(first, period.first_lap - 0.5),
      to: Math.min(last, (period.last_lap ?? last) + 0.5),
    }))
    .filter(({ from, to }) => from < to);
  const named = bands.filter(
    (band, at) =>
      ((band.to - band.from) / (last - first)) * width > 24 && band.from >= (bands[at - 1]?.to ?? first) - 1,
  );
  return [
    Plot.rect(bands, { x1: "from", x2: "to", fill: "colour", ariaLabel: "name", className: "periods" }),
    Plot.text(named, {
      x: ({ from, to }) => (from + to) / 2,
      text: "short",
      frameAnchor: "top",
      dy: -16,
      fill: MUTED,
      fontSize: 11,
    }),
  ];
}

function shadingLegend(periods: readonly Neutralisation[]): Child {
  const styles = distinct(periods.map(styleOf));
  return styles.length > 0 && legend(styles.map(({ colour, name }) => [swatch(colour, "box"), name]));
}
