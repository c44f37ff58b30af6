import * as Plot from "@observablehq/plot";
import { INK, MAIN, MUTED, SURFACE } from "../colour.js";
import { type Drawing, fitted, LABEL, plot, tip, widestText } from "./plot.js";

export interface Bar {
  readonly label: string;
  /** Makes the label a link. */
  readonly href?: string;
  readonly value: number;
  /** The value as it is written at the bar's end. */
  readonly text: string;
  readonly colour?: string;
  readonly isPale?: boolean;
  /** A second value to compare with, drawn as a tick. */
  readonly marker?: number;
  readonly tip?: readonly (string | false | null)[];
}

/**
 * A ranking: flat bars in the order given, each with its value, so that no axis is needed. A ranking that is split
 * into columns keeps one scale by giving all its bars as `scaledWith`.
 */
export function barChart(
  width: number,
  description: string,
  bars: readonly Bar[],
  rowHeight = 26,
  scaledWith = bars,
): Drawing {
  const labelWidth = Math.min(widestText(scaledWith.map(({ label }) => label)), width * 0.46);
  const end = Math.max(...scaledWith.map(({ value, marker = 0 }) => Math.max(value, marker))) || 1;
  // Rows are placed by number, because two may bear one name.
  const y = (_: Bar, at: number): number => at;
  const colour = (bar: Bar): string => bar.colour ?? MAIN;
  return plot(description, width, {
    height: bars.length * rowHeight + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: labelWidth + 12,
    marginRight: widestText(scaledWith.map(({ text }) => text)) + 12,
    x: { axis: null, domain: [0, end] },
    y: { axis: null, type: "band", domain: bars.map(y), padding: Math.max(0.3, 1 - 20 / rowHeight) },
    color: { type: "identity" },
    marks: [
      Plot.ruleY(bars, { y, x1: 0, x2: end, filter: ({ marker }: Bar) => marker !== undefined, stroke: "var(--line)" }),
      Plot.barX(bars, { x: "value", y, fill: colour, fillOpacity: (bar: Bar) => (bar.isPale ? 0.55 : 1), rx: 2 }),
      Plot.tickX(bars, { x: "value", y, filter: ({ value }: Bar) => value === 0, stroke: colour, strokeWidth: 3 }),
      Plot.tickX(bars, { x: "marker", y, stroke: SURFACE, strokeWidth: 4 }),
      Plot.tickX(bars, { x: "marker", y, stroke: INK, strokeWidth: 2, inset: -2 }),
      Plot.text(bars, {
        ...LABEL,
        x: () => 0,
        y,
        dx: -10,
        text: ({ label }: Bar) => fitted(label, labelWidth),
        href: ({ href }: Bar) => href,
        textAnchor: "end",
        className: "names",
      }),
      Plot.text(bars, {
        ...LABEL,
        // Beside a marker, a value would read as the marker's, so then the values stand in a column.
        x: bars.some(({ marker }) => marker !== undefined) ? () => end : "value",
        y,
        dx: 8,
        text: "text",
        fill: MUTED,
        textAnchor: "start",
        className: "values",
      }),
      tip(bars, (bar) => [bar.label, ...(bar.tip ?? [bar.text])], { x: "value", y }, Plot.pointerY),
    ],
  });
}
