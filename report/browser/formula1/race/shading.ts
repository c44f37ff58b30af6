import * as Plot from "@observablehq/plot";
import { textWidth } from "../../charts/plot.js";
import { numbersIn, type Span, spansOf } from "../../charts/runs.js";
import { MUTED } from "../../colour.js";
import { distinct } from "../../data.js";
import { legend } from "../../ui/controls.js";
import { type Child, svg, swatch } from "../../ui/dom.js";
import type { Neutralisation } from "./context.js";

interface Shade {
  readonly name: string;
  readonly short: string;
  readonly colour: string;
}

const SLOW_FIELD: Shade = { name: "Whole field slow", short: "Slow", colour: "var(--shade-slow)" };
/** The gravest comes last. */
const SHADES: Readonly<Record<string, Shade>> = {
  virtual_safety_car: { name: "Virtual safety car", short: "VSC", colour: "var(--shade-vsc)" },
  safety_car: { name: "Safety car", short: "SC", colour: "var(--shade-sc)" },
  red_flag: { name: "Red flag", short: "Red", colour: "var(--shade-red)" },
};
const UNKNOWN: Shade = { name: "Not known", short: "Not known", colour: "var(--line-strong)" };

export const shadeOf = ({ status }: Neutralisation): Shade => SHADES[status] ?? SLOW_FIELD;

const gravity = ({ status }: Neutralisation): number => Object.keys(SHADES).indexOf(status);

let hatchings = 0;

/** What goes behind a chart by lap, with its legend: neutralised laps in colour, and unknown ones hatched. */
export function shading(
  periods: readonly Neutralisation[],
  unknown: readonly Span[],
  [first, last]: Span,
  width: number,
): { marks: Plot.Markish; legend: Child } {
  const band = (shade: Shade, [from, to]: Span) => ({
    ...shade,
    from: Math.max(first, from - 0.5),
    to: Math.min(last, to + 0.5),
  });
  // A lap that two periods share takes the graver one's colour, since a blend would match nothing in the legend.
  const lapsOf = (period: Neutralisation): number[] =>
    numbersIn([period.first_lap, period.last_lap ?? Math.floor(last)]);
  const neutralised = periods
    .flatMap((period) => {
      const taken = periods.filter((other) => gravity(other) > gravity(period)).flatMap(lapsOf);
      return spansOf(lapsOf(period).filter((lap) => !taken.includes(lap))).map((span) => band(shadeOf(period), span));
    })
    .filter(({ from, to }) => from < to);
  const hatched = unknown.map((span) => band(UNKNOWN, span));

  // A band is named if it is about as wide as its name, and no earlier name is in the way.
  const pixels = (laps: number): number => (laps / (last - first)) * width;
  const named: { short: string; middle: number }[] = [];
  for (const { short, from, to } of [...neutralised, ...hatched]) {
    const middle = (from + to) / 2;
    const isClear = named.every(
      (other) => pixels(Math.abs(other.middle - middle)) > textWidth(other.short + short) * 0.6,
    );
    if (isClear && pixels(to - from) > Math.max(24, textWidth(short))) named.push({ short, middle });
  }
  const id = `hatching-${hatchings++}`;
  const place = { x1: "from", x2: "to", ariaLabel: "name" };
  const entries = distinct(periods.map(shadeOf)).map(({ colour, name }) => [swatch(colour, "box"), name] as const);
  if (hatched.length > 0) entries.push([hatchedSwatch(), UNKNOWN.name]);
  return {
    marks: [
      Plot.rect(neutralised, { ...place, fill: "colour", insetRight: 1, className: "periods" }),
      hatched.length > 0
        ? [() => hatching(id), Plot.rect(hatched, { ...place, fill: `url(#${id})`, className: "unknown" })]
        : [],
      Plot.text(named, { x: "middle", text: "short", frameAnchor: "top", dy: -16, fill: MUTED, fontSize: 11 }),
    ],
    legend: entries.length > 0 && legend(entries),
  };
}

function hatching(id: string): SVGElement {
  const tile = { id, width: "7", height: "7", patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return svg("defs", {}, svg("pattern", tile, svg("rect", { width: "1", height: "7", fill: UNKNOWN.colour })));
}

function hatchedSwatch(): HTMLElement {
  const box = swatch(UNKNOWN.colour, "box");
  box.classList.add("hatched");
  return box;
}
