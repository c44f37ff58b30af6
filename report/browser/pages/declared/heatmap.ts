import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { plot, widestText } from "../../charts/plot.js";
import { inkOnShade, shades } from "../../colour.js";
import { distinct, extent, groupBy } from "../../lists.js";
import { bottomAxis, sideAxis, TICK_PX } from "./axes.js";
import type { Field, Fields, Row } from "./fields.js";
import { rampKey } from "./key.js";

const MAX_SIDE_PX = 520;
const MOST_NAMED_CELLS = 40;
const MOST_WRITTEN = 1000;

/** Where cells lie along one axis: on an even grid of numbers or times, or one for each of `names`. */
interface Track {
  readonly names?: readonly string[];
  readonly centre: (row: Row) => number | null;
  readonly step: number;
  readonly cells: number;
  readonly domain: [number, number];
}

export function heatmap(width: number, chart: DeclaredChart, { x, y, colour = y, tips }: Fields): Element[] {
  const rows = chart.dataset.rows.filter((row) => (colour.amount(row) ?? -Infinity) > (chart.logScale ? 0 : -Infinity));
  const [across, up] = [trackOf(x, chart.dataset.rows), trackOf(y, chart.dataset.rows)];
  const side = up.names && sideAxis(up.names, width);
  const room = width - (side?.margin ?? y.margin) - 20;
  // Two numeric axes on one grid are a map, whose cells have to be square.
  const isMap = [x, y].every(({ kind }) => kind === "number") && !side && !across.names && across.step === up.step;
  const cell = Math.min(room / across.cells, MAX_SIDE_PX / up.cells);
  const inner = isMap
    ? { width: cell * across.cells, height: cell * up.cells }
    : { width: room, height: side ? up.cells * 26 : 320 };
  const bottom = across.names && bottomAxis(across.names, inner.width, x.kind !== "text");
  const margins = {
    marginTop: side ? 8 : 28,
    marginLeft: Math.max(side?.margin ?? y.margin, bottom?.overhang ?? 0),
    marginRight: 20,
    marginBottom: bottom?.margin ?? (x.kind === "time" ? 56 : 44),
  };
  const edge =
    (track: Track, sign: number) =>
    (row: Row): number =>
      (track.centre(row) ?? Number.NaN) + (sign * track.step) / 2;
  const centre = { x: across.centre, y: up.centre };
  const hasRoomForValues =
    rows.length <= MOST_WRITTEN &&
    inner.height / up.cells >= 16 &&
    widestText(rows.map(colour.text)) <= inner.width / across.cells;
  const drawing = plot(chart.title, Math.min(width, inner.width + margins.marginLeft + margins.marginRight), {
    ...margins,
    height: inner.height + margins.marginTop + margins.marginBottom,
    x: {
      ...x.scale(inner.width / TICK_PX.across),
      ...(bottom && byIndex(bottom.scale)),
      labelOffset: margins.marginBottom - 4,
      domain: across.domain,
    },
    y: {
      ...y.scale(inner.height / TICK_PX.up),
      ...(side && byIndex(side.scale)),
      reverse: Boolean(side) || y.isPlace,
      domain: up.domain,
    },
    color: { type: chart.logScale ? "log" : "linear", range: colour.isPlace ? shades().reverse() : shades() },
    marks: [
      Plot.rect(rows, {
        x1: edge(across, -1),
        x2: edge(across, 1),
        y1: edge(up, -1),
        y2: edge(up, 1),
        fill: colour.amount,
        inset: hasRoomForValues ? 0.5 : 0,
        shapeRendering: "crispEdges",
      }),
      hasRoomForValues
        ? [...groupBy(rows, inkOf(rows, colour, chart.logScale))].map(([fill, each]) =>
            Plot.text(each, { ...centre, text: colour.text, fill, fontSize: 11, className: "values" }),
          )
        : null,
      tips(rows, centre),
    ],
  });
  return [...(rows.length > 0 ? rampKey(drawing, colour, width) : []), drawing];
}

function inkOf(rows: readonly Row[], colour: Field, logScale?: boolean): (row: Row) => string {
  const level = (row: Row): number => (logScale ? Math.log(colour.amount(row) ?? 1) : (colour.amount(row) ?? 0));
  const [low, high] = extent(rows.map(level));
  return (row) => inkOnShade(Math.abs(level(row) - (colour.isPlace ? high : low)) / (high - low));
}

function trackOf(field: Field, rows: readonly Row[]): Track {
  const values = distinct(rows.flatMap((row) => field.amount(row) ?? [])).sort((a, b) => a - b);
  const steps = values.slice(1).map((value, at) => value - (values[at] ?? 0));
  const step = steps.length > 0 ? Number(extent(steps)[0].toPrecision(9)) : 1;
  const [first = 0, last = first] = [values[0], values.at(-1)];
  const isEven = steps.every((each) => Math.abs(each / step - Math.round(each / step)) < 0.01);
  // A few dates, or numbers on no grid, would be slivers at their true places.
  const isListed = values.length <= MOST_NAMED_CELLS && (field.kind === "time" || !isEven);
  if (field.kind !== "text" && !isListed) {
    return {
      centre: field.amount,
      step,
      cells: (last - first) / step + 1,
      domain: [first - step / 2, last + step / 2],
    };
  }
  const names = field.categories();
  const indexes = new Map(names.map((name, at) => [name, at]));
  return {
    names,
    centre: (row) => indexes.get(field.text(row)) ?? null,
    step: 1,
    cells: names.length,
    domain: [-0.5, names.length - 0.5],
  };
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
