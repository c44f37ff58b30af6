import type * as Plot from "@observablehq/plot";
import { fitted, textWidth, widestText } from "../../charts/plot.js";
import type { Fields } from "./fields.js";
import { fittedNames, spelledOut } from "./key.js";

export const TICK_PX = { across: 80, up: 56 } as const;
const MOST_CUT_APART = 200;

interface Axis {
  readonly scale: Plot.ScaleOptions;
  readonly margin: number;
}

/** Without the axis below. */
export function heightFor(width: number): number {
  return Math.round(Math.max(296, Math.min(380, width / 2)));
}

/**
 * Names along the bottom. Those that do not fit are tilted, and thinned if need be; a run of numbers is only thinned.
 * `overhang` is how far the first name reaches to the left of the axis.
 */
export function bottomAxis(names: readonly string[], width: number, isSequence: boolean): Axis & { overhang: number } {
  const room = width / names.length;
  const widest = Math.min(widestText(names.map(spelledOut)), Math.max(160, room - 8));
  const isTilted = !isSequence && widest + 6 > room;
  const least = Math.ceil((isTilted ? 16 : widest + (isSequence && widest + 6 > room ? 16 : 6)) / room);
  // Laps and years are marked at round numbers.
  const isCounting = isSequence && names.every((name, at) => Number(name) === Number(names[0]) + at);
  const every = (isCounting && [1, 2, 5, 10, 20, 50, 100].find((step) => step >= least)) || least;
  const ticks = names.filter((name, at) => (isCounting ? Number(name) : at) % every === 0);
  const margin = isTilted ? widest * 0.72 + 44 : 44;
  const reach = (name: string, at: number): number =>
    Math.min(textWidth(name), widest) * (isTilted ? 0.72 : 0.5) - (at + 0.5) * room;
  return {
    margin,
    overhang: Math.max(...names.slice(0, 8).map(reach)),
    scale: {
      domain: names,
      ticks,
      tickRotate: isTilted ? -45 : 0,
      tickFormat: cutTo(ticks, widest),
      labelOffset: margin - 4,
    },
  };
}

export function sideAxis(names: readonly string[], width: number): Axis {
  const widest = Math.min(widestText(names.map(spelledOut)), width * 0.4);
  return { margin: widest + 12, scale: { domain: names, label: null, tickFormat: cutTo(names, widest) } };
}

function cutTo(names: readonly string[], width: number): (name: string) => string {
  const cut = fittedNames(names.slice(0, MOST_CUT_APART), width);
  return (name) => cut[names.indexOf(name)] ?? fitted(name, width);
}

/** Extends a scale to its next ticks, so that no value lies beyond the grid. */
export function rounded(scale: Plot.ScaleOptions): Plot.ScaleOptions {
  return typeof scale.ticks === "number" && scale.type !== "log" ? { ...scale, nice: scale.ticks } : scale;
}

/** The frame of lines and dots, whose axes hold numbers, times or names. */
export function pointFrame(
  width: number,
  { x, y }: Fields,
  options: { logScale?: boolean; marginRight: number; leastHeight?: number },
): Plot.PlotOptions {
  const { logScale, marginRight, leastHeight = 0 } = options;
  const side = y.kind === "text" ? sideAxis(y.categories(), width) : undefined;
  const marginLeft = side?.margin ?? Math.max(y.margin, logScale ? 48 : 0);
  const across = width - marginLeft - marginRight;
  const bottom = x.kind === "text" ? bottomAxis(x.categories(), across, false) : undefined;
  const marginTop = side ? 4 : 32;
  const marginBottom = bottom?.margin ?? (x.kind === "time" ? 56 : 44);
  const height = side ? y.categories().length * 24 + marginTop : Math.max(heightFor(width), leastHeight + marginTop);
  const up = y.scale(height / TICK_PX.up, { isLog: logScale });
  return {
    height: height + marginBottom,
    marginTop,
    marginLeft: Math.max(marginLeft, bottom?.overhang ?? 0),
    marginRight,
    marginBottom,
    x: {
      ...x.scale(across / TICK_PX.across),
      ...bottom?.scale,
      labelOffset: marginBottom - 4,
      inset: 8,
    },
    y: {
      ...rounded(up),
      ...side?.scale,
      reverse: y.isPlace,
      inset: y.isPlace || logScale ? 6 : 0,
      grid: true,
    },
  };
}
