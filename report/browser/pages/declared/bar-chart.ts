import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { LABEL, plot, widestText } from "../../charts/plot.js";
import { MUTED, SURFACE } from "../../colour.js";
import { distinct } from "../../lists.js";
import { bottomAxis, heightFor, rounded, sideAxis, TICK_PX } from "./axes.js";
import type { Field, Fields, Row } from "./fields.js";
import { seriesKey } from "./key.js";
import { type Looks, looksOf, OPACITIES } from "./series-looks.js";

const WIDEST_BAR_PX = 96;
const VALUES = { ...LABEL, fill: MUTED, stroke: SURFACE, className: "values" } as const;

export function barChart(width: number, chart: DeclaredChart, fields: Fields): Element[] {
  const looks = looksOf(chart, fields);
  const draw = fields.y.kind === "number" ? uprightBars : flatBars;
  const options = draw(width, chart.dataset.rows, fields, paint(looks));
  return [
    ...seriesKey("bar", looks, width),
    plot(chart.title, width, { color: { type: "identity" }, opacity: { type: "identity" }, ...options }),
  ];
}

function paint(looks: Looks): Plot.MarkOptions {
  return { fill: (row: Row) => looks.of(row).colour, fillOpacity: (row: Row) => OPACITIES[looks.of(row).variant] };
}

function flatBars(
  width: number,
  rows: readonly Row[],
  { x, y, colour, tips }: Fields,
  paint: Plot.MarkOptions,
): Plot.PlotOptions {
  // Flat bars are a list, so dates too keep the order of the rows.
  const names = distinct(rows.map(y.text));
  const side = sideAxis(names, width);
  const position = { x: x.amount, y: y.text, ...stacking(colour) };
  const isLabelled = names.length === rows.length;
  return {
    height: names.length * (names.length < 7 ? 44 : names.length < 40 ? 26 : 20) + 48,
    marginTop: 4,
    marginLeft: side.margin,
    marginRight: isLabelled ? Math.max(20, widestText(rows.map(x.text)) + 12) : 24,
    x: { ...x.scale((width - side.margin) / TICK_PX.across, { isFromZero: true }), grid: true },
    y: { ...side.scale, type: "band", padding: 0.3 },
    marks: [
      Plot.barX(rows, { ...position, ...paint, rx: isLabelled ? 2 : 0 }),
      isLabelled
        ? Plot.text(rows, { ...VALUES, x: barEnd(x), y: y.text, text: x.text, dx: 6, textAnchor: "start" })
        : null,
      tips(rows, Plot.stackX(position), Plot.pointerY),
    ],
  };
}

function uprightBars(
  width: number,
  rows: readonly Row[],
  { x, y, colour, tips }: Fields,
  paint: Plot.MarkOptions,
): Plot.PlotOptions {
  const names = x.categories();
  // A stack is taller than any one value, and its ticks may be longer.
  const marginLeft = y.margin + 12;
  const room = (width - marginLeft - 20) / names.length;
  const bottom = bottomAxis(names, width - marginLeft - 20, x.kind !== "text");
  const position = { x: x.text, y: y.amount, ...stacking(colour) };
  const isLabelled = names.length === rows.length && widestText(rows.map(y.text)) + 4 <= room;
  const height = heightFor(width);
  return {
    height: height + bottom.margin,
    marginTop: isLabelled ? 40 : 28,
    marginLeft: Math.max(marginLeft, bottom.overhang),
    marginBottom: bottom.margin,
    x: {
      ...bottom.scale,
      label: x.label,
      type: "band",
      round: false,
      padding: Math.max(names.length > 40 ? 0.1 : 0.25, 1 - WIDEST_BAR_PX / room),
    },
    y: { ...rounded(y.scale(height / TICK_PX.up, { isFromZero: true })), grid: true },
    marks: [
      Plot.barY(rows, { ...position, ...paint }),
      isLabelled ? Plot.text(rows, { ...VALUES, x: x.text, y: barEnd(y), text: y.text, dy: -9 }) : null,
      tips(rows, Plot.stackY(position), Plot.pointerX),
    ],
  };
}

/** A bar below zero has its value on the other side of zero, clear of the names. */
function barEnd(field: Field): (row: Row) => number {
  return (row) => Math.max(0, field.amount(row) ?? 0);
}

/** Every bar stacks its series in the key's order, whatever the order of its own rows. */
function stacking(colour: Fields["colour"]): Plot.StackOptions {
  return colour ? { z: colour.text, order: colour.categories() } : {};
}
