// What Node hands to the bundled drawing code. Both sides import these types.
import type { DeclaredChart } from "../page-data.js";

/** The width of each character that the font has, as a share of the font's size. */
export type GlyphWidths = Readonly<Record<string, number>>;

export interface Provenance {
  readonly credits: readonly string[];
  readonly isSample: boolean;
}

/** Returns an SVG document. A chart whose title is empty gets one from its columns. */
export type DrawPicture = (chart: DeclaredChart, provenance: Provenance, widths: GlyphWidths) => string;
