// Keys are SVG, like the charts, so that a picture can hold them.
import type { DeclaredChart } from "../../../page-data.js";
import { distinctLabels } from "../../charts/place-labels.js";
import { type Drawing, fitted, textWidth } from "../../charts/plot.js";
import { INK, SURFACE } from "../../colour.js";
import { counted, NONE } from "../../format.js";
import { svg } from "../../ui/dom.js";
import type { Field } from "./fields.js";
import { DASHES, type Look, type Looks, OPACITIES } from "./series-looks.js";

export const MOST_NAMED = 40;
export const SAMPLE_PX = 18;
const LINE_PX = 20;
const RAMP_PX = 140;
const RAMP_STEPS = 35;

/** Text whose middle is at `y`. */
export function label(text: string, x: number, y: number, attributes: Record<string, string> = {}): SVGElement {
  const place = { x: x.toFixed(1), y: y.toFixed(1), dy: "0.35em" };
  return svg("text", { ...place, fill: INK, "text-anchor": "start", ...attributes }, document.createTextNode(text));
}

/** A dash serves for a missing value, but not as a name. */
export function spelledOut(name: string): string {
  return name === NONE ? "Unknown" : name;
}

/** Names cut to a width, and still unlike each other. */
export function fittedNames(names: readonly string[], width: number): string[] {
  return distinctLabels(
    names.map((name) => ({ name, label: spelledOut(name) })),
    (text) => textWidth(text) <= width,
  );
}

/** A piece of a series as its chart draws it, from `x` to the right. */
export function sample(kind: DeclaredChart["kind"], { colour, variant }: Look, x: number, y: number): SVGElement {
  const shapes = {
    line: { d: `M0 0h${SAMPLE_PX - 2}`, stroke: colour, "stroke-width": "2.5", "stroke-dasharray": DASHES[variant] },
    bar: { d: "M3 -6h12v12h-12z", fill: colour, "fill-opacity": String(OPACITIES[variant]) },
    dots: {
      d: variant < 2 ? "M6 0a4 4 0 0 0 8 0a4 4 0 0 0 -8 0" : "M6.5 -3.5h7v7h-7z",
      fill: variant % 2 === 1 ? SURFACE : colour,
      stroke: colour,
      "stroke-width": "1.5",
    },
  };
  const shape = kind === "line" || kind === "bar" ? shapes[kind] : shapes.dots;
  return svg("path", { ...shape, transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` });
}

export function seriesKey(kind: DeclaredChart["kind"], { series }: Looks, width: number): SVGElement[] {
  if (series.size === 0) return [];
  const looks = [...series.values()];
  const names = fittedNames([...series.keys()].slice(0, MOST_NAMED), Math.min(260, width - 30));
  if (series.size > MOST_NAMED) names.push(`and ${counted(series.size - MOST_NAMED, "more", "more")}`);
  let [x, y] = [0, LINE_PX / 2];
  const entries = names.flatMap((name, at) => {
    const room = SAMPLE_PX + 3 + textWidth(name);
    if (x > 0 && x + room > width) [x, y] = [0, y + LINE_PX];
    const [left, look] = [x, at < MOST_NAMED ? looks[at] : undefined];
    x += room + 10;
    return [...(look ? [sample(kind, look, left, y)] : []), label(name, left + (look ? SAMPLE_PX + 3 : 0), y)];
  });
  return [key(width, y + LINE_PX / 2, entries)];
}

/** The key to a drawing's continuous colours. */
export function rampKey(drawing: Drawing, field: Field, width: number): SVGElement[] {
  const scale = drawing.scale("color");
  const domain: number[] = [...(scale?.domain ?? [])];
  if (!scale || !domain.every(Number.isFinite)) return [];
  const [low = 0, high = low] = [domain[0], domain.at(-1)].sort((a = 0, b = 0) => a - b);
  const valueAt = (part: number): number =>
    scale.type === "log" ? low * (high / low) ** part : low + (high - low) * part;
  const [least, most] = [field.write(low), field.write(high)];
  const left = textWidth(least) + 6;
  const steps = Array.from({ length: RAMP_STEPS }, (_, at) =>
    svg("path", {
      d: `M${(left + (at * RAMP_PX) / RAMP_STEPS).toFixed(1)} 26H${(left + RAMP_PX).toFixed(1)}v8H${(left + (at * RAMP_PX) / RAMP_STEPS).toFixed(1)}z`,
      fill: scale.apply(valueAt(at / (RAMP_STEPS - 1))),
    }),
  );
  const title = fitted(`${field.label}${scale.type === "log" ? ", logarithmic" : ""}`, width);
  return [
    key(width, 2 * LINE_PX, [label(title, 0, 10), label(least, 0, 30), ...steps, label(most, left + RAMP_PX + 6, 30)]),
  ];
}

function key(width: number, height: number, content: readonly SVGElement[]): SVGElement {
  const size = { width: String(width), height: String(height), viewBox: `0 0 ${width} ${height}` };
  return svg("svg", { ...size, class: "plot key", role: "group", "aria-label": "Key" }, ...content);
}
