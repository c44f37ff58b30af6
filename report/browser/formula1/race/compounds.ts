import { legend } from "../../ui/controls.js";
import { swatch } from "../../ui/dom.js";

export interface Tyre {
  readonly name: string;
  readonly letter: string;
  readonly colour: string;
  /** Of text on that colour. */
  readonly ink: string;
}

const UNKNOWN: Tyre = { name: "Unknown", letter: "?", colour: "#777f8b", ink: "#fff" };
const TYRES: Readonly<Record<string, Tyre>> = {
  SOFT: { name: "Soft", letter: "S", colour: "#d93a35", ink: "#fff" },
  MEDIUM: { name: "Medium", letter: "M", colour: "#f2c94c", ink: "#1a1c20" },
  HARD: { name: "Hard", letter: "H", colour: "#d9dce1", ink: "#1a1c20" },
  INTERMEDIATE: { name: "Intermediate", letter: "I", colour: "#5cba72", ink: "#1a1c20" },
  WET: { name: "Wet", letter: "W", colour: "#2f6fd0", ink: "#fff" },
};

export function tyreOf(compound: string | null): Tyre {
  return TYRES[compound ?? ""] ?? UNKNOWN;
}

export function tyreLegend(used: readonly Tyre[]): HTMLElement {
  const tyres = [...Object.values(TYRES), UNKNOWN].filter((tyre) => used.includes(tyre));
  return legend(tyres.map(({ colour, name }) => [swatch(colour, "box"), name]));
}
