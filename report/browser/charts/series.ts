import { paletteColour } from "../colour.js";

/** A line or a set of dots, as every chart on a page shows it. */
export interface Series {
  readonly name: string;
  /** Short enough for the end of a line. */
  readonly label: string;
  readonly colour: string;
  /** Shares its colour with an earlier series, so it is drawn dashed or hollow. */
  readonly isSecond: boolean;
}

/** For series that have no colour of their own. */
export function paletteSeries(name: string, label: string, index: number): Series {
  return { name, label, colour: paletteColour(index), isSecond: Math.floor(index / 10) % 2 === 1 };
}
