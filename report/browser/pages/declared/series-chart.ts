import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { LABEL, plot, tip, widestText } from "../../charts/plot.js";
import { MAIN, MUTED, paletteColour } from "../../colour.js";
import { distinct } from "../../data.js";
import { legend } from "../../ui/controls.js";
import { type Child, swatch } from "../../ui/dom.js";
import { bottomAxis, sideAxis } from "./category-axis.js";
import type { Fields, Row } from "./fields.js";

const HEIGHT = 340;
const MARGIN_LEFT = 48;
const MAX_LEGEND = 20;

type ColourOf = (row: Row) => string;

/** Bars, lines or dots, split into series by the chart's `colour`. */
export function seriesChart(width: number, chart: DeclaredChart, fields: Fields): Child[] {
  const names = fields.colour?.categories() ?? [];
  const colours = new Map(names.map((name, at) => [name, paletteColour(at)]));
  const colourOf: ColourOf = (row) => colours.get(fields.colour?.text(row) ?? "") ?? MAIN;
  const isFlat = fields.y.kind !== "number";
  const draw = chart.kind !== "bar" ? linesOrDots : isFlat ? flatBars : uprightBars;
  return [
    names.length > 0 &&
      names.length <= MAX_LEGEND &&
      legend([...colours].map(([name, colour]) => [swatch(colour, "box"), name])),
    plot(chart.title, width, { color: { type: "identity" }, ...draw(width, chart, fields, colourOf) }),
  ];
}

function flatBars(
  width: number,
  { dataset: { rows } }: DeclaredChart,
  { x, y, colour, describe }: Fields,
  fill: ColourOf,
): Plot.PlotOptions {
  const names = y.categories();
  const side = sideAxis(names, width);
  const position = { x: x.amount, y: y.text };
  const isLabelled = names.length === rows.length && rows.every((row) => (x.amount(row) ?? 0) >= 0);
  return {
    height: names.length * (names.length < 7 ? 44 : 26) + 48,
    marginTop: 4,
    marginLeft: side.margin,
    marginRight: isLabelled ? widestText(rows.map(x.text)) + 12 : 20,
    x: { ...x.scale(width - side.margin), grid: true },
    y: { ...side.scale, type: "band", padding: 0.3 },
    marks: [
      Plot.barX(rows, { ...position, ...stacking(colour), fill, rx: 2 }),
      isLabelled
        ? Plot.text(rows, {
            ...LABEL,
            ...position,
            text: x.text,
            dx: 6,
            textAnchor: "start",
            fill: MUTED,
            className: "values",
          })
        : null,
      tip(rows, describe, Plot.stackX({ ...position, ...stacking(colour) }), Plot.pointerY),
    ],
  };
}

function uprightBars(
  width: number,
  { dataset: { rows } }: DeclaredChart,
  { x, y, colour, describe }: Fields,
  fill: ColourOf,
): Plot.PlotOptions {
  const names = x.kind === "text" ? x.categories() : sequence(rows, x);
  const bottom = bottomAxis(names, width - MARGIN_LEFT, x.kind !== "text");
  const position = { x: x.text, y: y.amount };
  return {
    height: HEIGHT + bottom.margin - 44,
    marginTop: 28,
    marginLeft: MARGIN_LEFT,
    marginBottom: bottom.margin,
    x: { ...bottom.scale, label: x.label, type: "band", round: false, padding: names.length > 40 ? 0.1 : 0.25 },
    y: { ...y.scale(HEIGHT * 1.3), grid: true },
    marks: [
      Plot.barY(rows, { ...position, ...stacking(colour), fill }),
      tip(rows, describe, Plot.stackY({ ...position, ...stacking(colour) }), Plot.pointerX),
    ],
  };
}

/** Every bar stacks its series in the legend's order, whatever the order of its own rows. */
function stacking(colour: Fields["colour"]): Plot.StackOptions {
  return colour ? { z: colour.text, order: colour.categories() } : {};
}

/** Numbers and times run in their own order. */
function sequence(rows: readonly Row[], field: Fields["x"]): string[] {
  return distinct(rows.toSorted((a, b) => (field.amount(a) ?? 0) - (field.amount(b) ?? 0)).map(field.text));
}

function linesOrDots(
  width: number,
  chart: DeclaredChart,
  { x, y, colour, describe }: Fields,
  colourOf: ColourOf,
): Plot.PlotOptions {
  const rows = chart.dataset.rows.filter((row) => !chart.logScale || (y.amount(row) ?? 0) > 0);
  const side = y.kind === "text" ? sideAxis(y.categories(), width) : undefined;
  const marginLeft = side?.margin ?? MARGIN_LEFT;
  const bottom = x.kind === "text" ? bottomAxis(x.categories(), width - marginLeft, false) : undefined;
  const position = { x: x.position, y: y.position };
  const order = new Map(x.kind === "text" ? x.categories().map((name, at) => [name, at]) : []);
  const along = (row: Row): number => order.get(x.text(row)) ?? x.amount(row) ?? 0;
  const isCrowded = rows.length > 500;
  return {
    height: (side ? y.categories().length * 26 + 72 : HEIGHT) + (bottom?.margin ?? 44) - 44,
    marginTop: 28,
    marginLeft,
    marginRight: 20,
    marginBottom: bottom?.margin ?? 44,
    x: { ...x.scale(width), ...bottom?.scale, inset: 6 },
    y: {
      ...y.scale(HEIGHT * 1.3),
      ...side?.scale,
      ...(chart.logScale
        ? { type: "log", tickFormat: rows.some((row) => (y.amount(row) ?? 1) < 1) ? "~g" : "~s" }
        : { nice: !side }),
      grid: true,
    },
    marks: [
      chart.kind === "line"
        ? Plot.line(
            rows.toSorted((a, b) => along(a) - along(b)),
            { ...position, z: colour?.text ?? (() => ""), stroke: colourOf, strokeWidth: 2 },
          )
        : Plot.dot(rows, { ...position, fill: colourOf, r: isCrowded ? 2 : 4, fillOpacity: isCrowded ? 0.5 : 0.9 }),
      tip(rows, describe, position),
    ],
  };
}
