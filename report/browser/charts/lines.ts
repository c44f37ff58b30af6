import * as Plot from "@observablehq/plot";
import { INK, SURFACE } from "../colour.js";
import { extent, groupBy } from "../data.js";
import { spread } from "./place-labels.js";
import { type Drawing, fitted, LABEL, NARROW_PX, plot, tip, wholeTicks, widestText } from "./plot.js";
import type { Series } from "./series.js";

export interface Point {
  readonly series: Series;
  readonly x: number;
  readonly y: number;
  readonly tip: readonly (string | false | null)[];
}

export interface LineChart {
  readonly description: string;
  /** In order of x within each series. */
  readonly points: readonly Point[];
  readonly x: { readonly label: string; readonly domain: readonly [number, number] };
  /** The domain runs from the bottom to the top. Lines beyond it are cut off. */
  readonly y: Plot.ScaleOptions & { readonly domain: readonly [number, number] };
  readonly height: number;
  readonly marginLeft?: number;
  readonly behind?: Plot.Markish;
  readonly curve?: Plot.CurveName;
}

const MARGIN = { top: 26, bottom: 44 };

/** Lines named at their ends. The one under the pointer stands out. */
export function lineChart(width: number, chart: LineChart): Drawing {
  const { points, x, y, height, curve } = chart;
  const lines = [...groupBy(points, ({ series }) => series)];
  const labelWidth = Math.min(widestText(lines.map(([{ label }]) => label)), width * 0.24);
  const [low, high] = extent(y.domain);
  const clamped = (point: Point): number => Math.max(low, Math.min(high, point.y));
  const ends = lines.flatMap(([, line]) => line.at(-1) ?? []).sort((a, b) => a.y - b.y);
  // A line that stops early is named where it stops. Lapped cars, a little short of the end, join the rest.
  const reach = x.domain[1] - Math.max(1, (x.domain[1] - x.domain[0]) * 0.06);
  const finishers = ends.filter((end) => end.x >= reach);
  const early = ends.filter((end) => end.x < reach);
  const labelYs = spread(
    finishers.map(clamped),
    ((high - low) * 14) / (height - MARGIN.top - MARGIN.bottom),
    low,
    high,
  );
  const text = {
    ...LABEL,
    text: ({ series }: Point) => fitted(series.label, labelWidth),
    textAnchor: "start",
  } as const;
  const colour = ({ series }: Point): string => series.colour;

  const drawing = plot(chart.description, width, {
    height,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    marginLeft: chart.marginLeft ?? 36,
    marginRight: labelWidth + 22,
    x: { ...x, ticks: wholeTicks(x.domain, width), tickFormat: "d" },
    y: { grid: true, ...y },
    color: { type: "identity" },
    marks: [
      chart.behind,
      lines.toReversed().map(([series, line]) =>
        Plot.line(line, {
          x: "x",
          y: "y",
          curve,
          stroke: series.colour,
          strokeWidth: width < NARROW_PX ? 1.5 : 2,
          strokeDasharray: series.isSecond ? "5 4" : undefined,
          clip: line.some((point) => point.y !== clamped(point)),
          ariaLabel: () => series.name,
          className: "series",
        }),
      ),
      Plot.dot(early, { x: "x", y: clamped, r: 3, fill: colour }),
      Plot.text(early, { ...text, x: "x", y: clamped, dx: 6, fontSize: 11, stroke: SURFACE }),
      Plot.dot(finishers, {
        x: () => x.domain[1],
        y: labelYs,
        dx: 9,
        r: 3,
        stroke: colour,
        fill: (end: Point) => (end.series.isSecond ? SURFACE : end.series.colour),
      }),
      Plot.text(finishers, { ...text, x: () => x.domain[1], y: labelYs, dx: 17, fontWeight: 600, className: "ends" }),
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
