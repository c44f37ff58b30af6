import { seededRandom } from "../../common/random.js";
import type { CategoryColumn, NumberColumn, Rows } from "./frame.js";
import { sampleRows } from "./sampling.js";

/** Quantiles, bins and correlations are measured on at most this many training rows. */
export const SUMMARY_ROWS = 200_000;
/** With the index for all other values, a category fits a byte. */
const MAX_LEVELS = 255;

export function summarySample(rows: Rows): Rows {
  return sampleRows(rows, SUMMARY_ROWS, seededRandom(0));
}

/** The values that are not missing, in rising order. */
export function sortedValues({ values }: NumberColumn, rows: Rows): Float32Array {
  const known = new Float32Array(rows.length);
  let count = 0;
  for (let place = 0; place < rows.length; place++) {
    const value = values[rows[place]!]!;
    if (!Number.isNaN(value)) known[count++] = value;
  }
  return known.subarray(0, count).sort();
}

/** Interpolates between neighbours, as NumPy does. Zero when there are no values. */
export function quantile(sorted: Float32Array, share: number): number {
  if (sorted.length === 0) return 0;
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)]!;
  return below + (sorted[Math.ceil(place)]! - below) * (place % 1);
}

/** Index encoding: the levels that these rows use, the most common first. */
export function fitLevels({ codes, levels }: CategoryColumn, rows: Rows): (string | null)[] {
  const uses = new Uint32Array(levels.length + 1);
  for (let place = 0; place < rows.length; place++) uses[codes[rows[place]!]!]!++;
  return levels
    .map((level, code) => ({ level, uses: uses[code]! }))
    .filter((each) => each.uses > 0)
    .sort((a, b) => b.uses - a.uses || ((a.level ?? "") < (b.level ?? "") ? -1 : 1))
    .slice(0, MAX_LEVELS)
    .map((each) => each.level);
}

/** For each of the column's codes, its place among the fitted levels counted from 1, or 0 if it is not among them. */
export function levelIndexes(column: CategoryColumn, fitted: readonly (string | null)[]): Uint8Array {
  const places = new Map(fitted.map((level, place) => [level, place + 1]));
  return Uint8Array.from([...column.levels.map((level) => places.get(level) ?? 0), 0]);
}
