import * as Plot from "@observablehq/plot";
import { INK, SURFACE } from "../colour.js";
import { extent, groupBy } from "../data.js";
import { distinctLabels, placeEnds } from "./place-labels.js";
import { type Drawing, LABEL, NARROW_PX, plot, textWidth, tip, wholeTicks, widestText } from "./plot.js";
import { runsOf } from "./runs.js";
import type { Series } from "./series.js";

export interface Point {
  /** With an `href`, its label is a link. */
  readonly series: Series & { readonly href?: string };
  readonly x: number;
  readonly y: number;
  readonly tip: readonly (string | false | null)[];
}

export interface LineChart {
  readonly description: string;
  /** In order of x within each series. Of lines that end level, the first given is named on top. */
  readonly points: readonly Point[];
  readonly x: { readonly label: string; readonly domain: readonly [number, number] };
  /** The domain runs from the bottom to the top. Lines beyond it are cut off. */
  readonly y: Plot.ScaleOptions & { readonly domain: readonly [number, number] };
  readonly height: number;
  readonly marginLeft?: number;
  readonly behind?: Plot.Markish;
  readonly curve?: Plot.CurveName;
  /** A line breaks between points that are further apart than this in x. */
  readonly step?: number;
  /** The y at which to name a line in the right margin, if at all. By default, its last if it nearly gets there. */
  readonly finish?: (last: Point, isNearEnd: boolean) => number | undefined;
}

const MARGIN = { top: 26, bottom: 44 };
const LABEL_HEIGHT_PX = 14;

const colour = ({ series }: Point): string => series.colour;

/** Lines named at their ends. The one under the pointer stands out. */
export function lineChart(width: number, chart: LineChart): Drawing {
  const { points, x, y, height, curve, step = Infinity, marginLeft = 36 } = chart;
  const lines = [...groupBy(points, ({ series }) => series)];
  const labelWidth = Math.min(widestText(lines.map(([{ label }]) => label)), width * 0.24);
  const marginRight = labelWidth + 22;
  const [low, high] = extent(y.domain);
  const clamped = (point: Point): number => Math.max(low, Math.min(high, point.y));
  const runsIn = (line: readonly Point[]): Point[][] => runsOf(line, (point, before) => point.x - before.x <= step);
  const strokeWidth = width < NARROW_PX ? 1.5 : 2;
  const ends = lines.flatMap(([, line]) => line.at(-1) ?? []).map((end) => ({ ...end, y: clamped(end) }));
  const alone = lines.flatMap(([, line]) => runsIn(line).filter((run) => run.length === 1)).flat();

  const drawing = plot(chart.description, width, {
    height,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    marginLeft,
    marginRight,
    x: { ...x, ticks: wholeTicks(x.domain, width), tickFormat: "d" },
    y: { grid: true, ...y },
    color: { type: "identity" },
    marks: [
      chart.behind,
      lines.toReversed().map(([series, line]) =>
        Plot.line(
          // Plot breaks a line at a point that has no value.
          runsIn(line).flatMap((run, at) => (at > 0 ? [{}, ...run] : run)),
          {
            x: "x",
            y: "y",
            curve,
            stroke: series.colour,
            strokeWidth,
            strokeDasharray: series.isSecond ? "5 4" : undefined,
            clip: line.some((point) => point.y !== clamped(point)),
            ariaLabel: () => series.name,
            className: "series",
          },
        ),
      ),
      Plot.dot(alone, { x: "x", y: "y", filter: (point) => point.y === clamped(point), r: strokeWidth, fill: colour }),
      endLabels(chart, ends, labelWidth, width - marginLeft - marginRight),
      Plot.dot(points, Plot.pointer({ x: "x", y: clamped, r: 4, fill: colour, stroke: INK })),
      tip(points, (point) => [point.series.name, ...point.tip], { x: "x", y: clamped }),
    ],
  });
  drawing.addEventListener("input", () => {
    const pointed: Point | null = drawing.value;
    for (const path of drawing.querySelectorAll(".series path")) {
      path.classList.toggle("faded", pointed !== null && path.getAttribute("aria-label") !== pointed.series.name);
    }
  });
  return drawing;
}

/** A line that stops early is named where it stops. Lapped cars, a little short of the end, join the rest. */
function endLabels(chart: LineChart, ends: readonly Point[], labelWidth: number, frameWidth: number): Plot.Markish {
  const { x, y, height, finish = (last, isNearEnd) => (isNearEnd ? last.y : undefined) } = chart;
  const [left, right] = x.domain;
  const isNearEnd = (end: Point): boolean => right - end.x <= Math.max(1, (right - left) * 0.06);
  const isWithinLabel = (distance: number): boolean => (distance / (right - left)) * frameWidth < labelWidth + 8;
  const gap = (Math.abs(y.domain[1] - y.domain[0]) * LABEL_HEIGHT_PX) / (height - MARGIN.top - MARGIN.bottom);
  const apart = (labels: readonly Point[]): Point[] => {
    const placed = placeEnds(
      labels.map((label) => label.y),
      gap,
      y.domain,
    );
    return labels.map((label, at) => ({ ...label, y: placed[at] ?? label.y }));
  };
  const series = ends.map((end) => end.series);
  const labels = distinctLabels(series, (text) => textWidth(text) <= labelWidth);
  const text = {
    ...LABEL,
    x: "x",
    y: "y",
    text: (end: Point) => labels[series.indexOf(end.series)],
    href: (end: Point) => end.series.href,
  } as const;

  const finishers = apart(
    ends.flatMap((end) => {
      const place = finish(end, isNearEnd(end));
      return place === undefined ? [] : [{ ...end, x: right, y: place }];
    }),
  ).sort((a, b) => a.y - b.y);
  const early = ends
    .filter((end) => !finishers.some(({ series }) => series === end.series) || !isNearEnd(end))
    .sort((a, b) => a.x - b.x);
  const earlyLabels = runsOf(early, (end, before) => isWithinLabel(end.x - before.x)).flatMap(apart);
  // Close to the margin a name goes above its line, where it cannot be taken for a finisher's.
  const isCramped = (end: Point): boolean => finishers.length > 0 && isWithinLabel(right - end.x);
  const small = { ...text, fontSize: 11, stroke: SURFACE, className: "stops" };
  return [
    Plot.dot(early, { x: "x", y: "y", r: 3, fill: colour }),
    Plot.text(earlyLabels, { ...small, filter: (end) => !isCramped(end), dx: 6, textAnchor: "start" }),
    Plot.text(earlyLabels, { ...small, filter: isCramped, dy: -9, textAnchor: "end" }),
    Plot.dot(finishers, {
      x: "x",
      y: "y",
      dx: 9,
      r: 3,
      stroke: colour,
      fill: (end: Point) => (end.series.isSecond ? SURFACE : end.series.colour),
    }),
    Plot.text(finishers, { ...text, dx: 17, textAnchor: "start", fontWeight: 600, className: "ends" }),
  ];
}
