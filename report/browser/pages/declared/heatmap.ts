import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { plot, tip } from "../../charts/plot.js";
import { rampLegend } from "../../charts/ramp.js";
import { shades } from "../../colour.js";
import { distinct, extent } from "../../data.js";
import type { Child } from "../../ui/dom.js";
import { bottomAxis, sideAxis } from "./category-axis.js";
import type { Field, Fields, Row } from "./fields.js";

const MAX_SIDE_PX = 520;

/** Where cells lie along one axis, whether it holds numbers on a grid or categories. */
interface Track {
  readonly centre: (row: Row) => number | null;
  readonly step: number;
  readonly cells: number;
  readonly domain: [number, number];
}

export function heatmap(width: number, chart: DeclaredChart, { x, y, colour = y, describe }: Fields): Child[] {
  const rows = chart.dataset.rows.filter((row) => (colour.amount(row) ?? -Infinity) > (chart.logScale ? 0 : -Infinity));
  const [across, up] = [trackOf(x, rows), trackOf(y, rows)];
  const side = y.kind === "text" ? sideAxis(y.categories(), width) : undefined;
  const marginLeft = side?.margin ?? 48;
  const room = width - marginLeft - 20;
  // Two numeric axes on one grid are a map, whose cells have to be square.
  const isMap = x.kind === "number" && y.kind === "number" && across.step === up.step;
  const cell = Math.min(room / across.cells, MAX_SIDE_PX / up.cells);
  const inner = isMap
    ? { width: cell * across.cells, height: cell * up.cells }
    : { width: room, height: side ? up.cells * 28 : 320 };
  const bottom = x.kind === "text" ? bottomAxis(x.categories(), inner.width, false) : undefined;
  const edge =
    (track: Track, sign: number) =>
    (row: Row): number =>
      (track.centre(row) ?? Number.NaN) + (sign * track.step) / 2;
  const drawing = plot(chart.title, inner.width + marginLeft + 20, {
    height: inner.height + 28 + (bottom?.margin ?? 44),
    marginTop: 28,
    marginLeft,
    marginRight: 20,
    marginBottom: bottom?.margin ?? 44,
    x: { ...x.scale(inner.width), ...(bottom && byIndex(bottom.scale)), domain: across.domain },
    y: { ...y.scale(inner.height), ...(side && { ...byIndex(side.scale), reverse: true }), domain: up.domain },
    color: { type: chart.logScale ? "log" : "linear", range: shades() },
    marks: [
      Plot.rect(rows, {
        x1: edge(across, -1),
        x2: edge(across, 1),
        y1: edge(up, -1),
        y2: edge(up, 1),
        fill: colour.amount,
        shapeRendering: "crispEdges",
      }),
      tip(rows, describe, { x: across.centre, y: up.centre }),
    ],
  });
  return [drawing, rows.length > 0 && rampLegend(drawing, `${colour.label}${chart.logScale ? ", logarithmic" : ""}`)];
}

function trackOf(field: Field, rows: readonly Row[]): Track {
  const indexes = new Map(field.kind === "text" ? field.categories().map((name, at) => [name, at]) : []);
  const centre = field.kind === "text" ? (row: Row) => indexes.get(field.text(row)) ?? null : field.amount;
  const values =
    field.kind === "text"
      ? [...indexes.values()]
      : distinct(rows.flatMap((row) => centre(row) ?? [])).sort((a, b) => a - b);
  const steps = values.slice(1).map((value, at) => value - (values[at] ?? 0));
  const step = steps.length > 0 ? Number(extent(steps)[0].toPrecision(9)) : 1;
  const [first = 0, last = first] = [values[0], values.at(-1)];
  return { centre, step, cells: (last - first) / step + 1, domain: [first - step / 2, last + step / 2] };
}

/** Turns an axis of names into one of their positions. */
function byIndex({ domain = [], ticks = domain, tickFormat, ...rest }: Plot.ScaleOptions): Plot.ScaleOptions {
  const names: string[] = [...domain];
  const format = typeof tickFormat === "function" ? tickFormat : String;
  return {
    ...rest,
    type: "linear",
    ticks: [...(ticks as Iterable<string>)].map((name) => names.indexOf(name)),
    tickFormat: (at: number) => format(names[at], at),
  };
}
