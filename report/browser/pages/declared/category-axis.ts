import type * as Plot from "@observablehq/plot";
import { fitted, widestText } from "../../charts/plot.js";

interface Axis {
  readonly scale: Plot.ScaleOptions;
  readonly margin: number;
}

/** Names along the bottom. Those that do not fit are tilted, and thinned if need be; a run of numbers is only thinned. */
export function bottomAxis(names: readonly string[], width: number, isSequence: boolean): Axis {
  const room = width / names.length;
  const widest = Math.min(widestText(names), Math.max(120, room - 8));
  const isTilted = !isSequence && widest + 6 > room;
  const every = Math.ceil((isTilted ? 16 : widest + (isSequence ? 20 : 6)) / room);
  const margin = isTilted ? widest * 0.72 + 44 : 44;
  return {
    margin,
    scale: {
      domain: names,
      ticks: names.filter((_, at) => at % every === 0),
      tickRotate: isTilted ? -45 : 0,
      tickFormat: (name: string) => fitted(name, widest),
      labelOffset: margin - 4,
    },
  };
}

export function sideAxis(names: readonly string[], width: number): Axis {
  const widest = Math.min(widestText(names), width * 0.4);
  return {
    margin: widest + 12,
    scale: { domain: names, label: null, tickFormat: (name: string) => fitted(name, widest) },
  };
}
