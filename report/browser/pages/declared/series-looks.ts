import type { DeclaredChart } from "../../../page-data.js";
import { colourDistance, MAIN, NEUTRAL, PALETTE, teamColour } from "../../colour.js";
import { NONE, oneLine } from "../../format.js";
import type { Field, Fields, Row } from "./fields.js";

export interface Look {
  readonly colour: string;
  /** How many earlier series have its colour. From 1 up it is dashed, hollow or paler. */
  readonly variant: number;
}

export interface Looks {
  /** By name, in order. Empty when nothing needs a key. */
  readonly series: ReadonlyMap<string, Look>;
  of(row: Row): Look;
}

export const DASHES = [undefined, "6 4", "1.5 3.5", "9 3 2 3"] as const;
export const OPACITIES = [1, 0.55, 0.28, 0.78] as const;

const PLAIN: Look = { colour: MAIN, variant: 0 };
/** A team's colour shifts by less than this from one season to the next. */
const SAME_COLOUR = 30;
const CONFUSABLE = 90;

export function looksOf(chart: DeclaredChart, { x, y, colour }: Fields): Looks {
  if (!colour) {
    const colourOf = ownColourOf(chart, y) ?? ownColourOf(chart, x);
    return { series: new Map(), of: (row) => (colourOf ? { colour: colourOf(row), variant: 0 } : PLAIN) };
  }
  const own = ownHexes(chart, colour);
  const hexes = [...own.values()];
  const unused = PALETTE.filter((spare) => hexes.every((hex) => colourDistance(hex, spare) > CONFUSABLE));
  const spares = unused.length > 1 ? unused : PALETTE;
  const ownNames = [...own.keys()];
  let taken = 0;
  const lookOf = (name: string): Look => {
    const hex = own.get(name);
    if (hex) {
      const mates = hexes.slice(0, ownNames.indexOf(name)).filter((other) => colourDistance(hex, other) < SAME_COLOUR);
      return { colour: teamColour(hex, chart.kind === "bar"), variant: mates.length % DASHES.length };
    }
    if (name === NONE) return { colour: NEUTRAL, variant: own.size > 0 ? 2 : 0 };
    const at = taken++;
    return { colour: `#${spares[at % spares.length]}`, variant: Math.floor(at / spares.length) % DASHES.length };
  };
  const series = new Map(colour.categories().map((name) => [name, lookOf(name)]));
  const isOnAnAxis = chart.kind !== "line" && [x.name, y.name].includes(colour.name);
  return { series: isOnAnAxis ? new Map() : series, of: (row) => series.get(colour.text(row)) ?? PLAIN };
}

/** For a column that names bars, dots or rows. A few colours among many greys would look like emphasis, so most must have one. */
export function ownColourOf(chart: DeclaredChart, field: Field): ((row: Row) => string) | undefined {
  const own = ownHexes(chart, field);
  if (own.size === 0 || own.size < field.categories().length * 0.75) return undefined;
  return (row) => teamColour(own.get(field.text(row)), chart.kind === "bar");
}

function ownHexes({ ownColours }: DeclaredChart, { name }: Field): Map<string, string> {
  return new Map(ownColours?.column === name ? ownColours.colours.map(([value, hex]) => [oneLine(value), hex]) : []);
}
