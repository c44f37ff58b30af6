import { compact } from "../format.js";
import { el } from "../ui/dom.js";
import type { Drawing } from "./plot.js";

/** The key to a drawing's continuous colours. */
export function rampLegend(drawing: Drawing, label: string): HTMLElement {
  const scale = drawing.scale("color");
  const domain: number[] = [...(scale?.domain ?? [])];
  const [low = 0, high = low] = [domain[0], domain.at(-1)];
  const valueAt = (part: number): number =>
    scale?.type === "log" ? low * (high / low) ** part : low + (high - low) * part;
  const stops = Array.from({ length: 11 }, (_, at) => scale?.apply(valueAt(at / 10)));
  const ramp = el("i", "ramp");
  ramp.style.background = `linear-gradient(to right, ${stops.join(", ")})`;
  return el("p", "legend", el("span", {}, label), el("span", {}, compact(low), ramp, compact(high)));
}
