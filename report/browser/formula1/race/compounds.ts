import { COMPOUND_COLOURS } from "../../../formula1/charts/compounds.js";
import { legend } from "../../ui/controls.js";
import { swatch } from "../../ui/dom.js";

export interface Tyre {
  readonly name: string;
  readonly letter: string;
  readonly colour: string;
  /** Of text on that colour. */
  readonly ink: string;
}

const { SOFT, MEDIUM, HARD, INTERMEDIATE, WET } = COMPOUND_COLOURS;
const UNKNOWN: Tyre = { name: "Unknown", letter: "?", colour: "#777f8b", ink: "#fff" };
const TYRES: Readonly<Record<string, Tyre>> = {
  SOFT: { name: "Soft", letter: "S", colour: `#${SOFT}`, ink: "#fff" },
  MEDIUM: { name: "Medium", letter: "M", colour: `#${MEDIUM}`, ink: "#1a1c20" },
  HARD: { name: "Hard", letter: "H", colour: "#d9dce1", ink: "#1a1c20" },
  INTERMEDIATE: { name: "Intermediate", letter: "I", colour: `#${INTERMEDIATE}`, ink: "#1a1c20" },
  WET: { name: "Wet", letter: "W", colour: `#${WET}`, ink: "#fff" },
};

export function tyreOf(compound: string | null): Tyre {
  return TYRES[compound ?? ""] ?? UNKNOWN;
}

/** The hard tyre's near white suits a bar, but would not show as a line. */
export function lineColour(compound: string): string {
  return compound === "HARD" ? `#${HARD}` : tyreOf(compound).colour;
}

export function tyreLegend(used: readonly Tyre[]): HTMLElement {
  const tyres = [...Object.values(TYRES), UNKNOWN].filter((tyre) => used.includes(tyre));
  return legend(tyres.map(({ colour, name }) => [swatch(colour, "box"), name]));
}
