import { columnNamed, type FrameColumn, type NumberColumn, type Rows, sum } from "../data/frame.js";
import { fitLevels, levelIndexes, quantile, sortedValues, summarySample } from "../data/summaries.js";
import type { Scaling } from "../settings.js";

/**
 * How a feature becomes terms of a linear model. A number is one term, filled with its median and scaled. A category
 * has a one-hot term for each level but the most common, which also stands in for levels not seen in training.
 */
export type Term =
  | {
      readonly kind: "number";
      readonly name: string;
      readonly median: number;
      readonly centre: number;
      readonly scale: number;
    }
  | { readonly kind: "category"; readonly name: string; readonly levels: readonly (string | null)[] };

/** Compressed sparse rows: row `r` holds the entries from `starts[r]` up to `starts[r + 1]`. */
export interface Design {
  readonly width: number;
  readonly starts: Uint32Array;
  readonly terms: Uint16Array | Uint32Array;
  readonly values: Float32Array;
}

export function fitTerms(features: readonly FrameColumn[], rows: Rows, scaling: Scaling): Term[] {
  const sample = summarySample(rows);
  return features.map((column) => {
    if (column.kind === "category") return { kind: "category", name: column.name, levels: fitLevels(column, rows) };
    const sorted = sortedValues(column, sample);
    const [centre, scale] = SCALERS[scaling](sorted, column, rows);
    return { kind: "number", name: column.name, median: quantile(sorted, 0.5), centre, scale: scale || 1 };
  });
}

const SCALERS: Record<Scaling, (sorted: Float32Array, column: NumberColumn, rows: Rows) => [number, number]> = {
  none: () => [0, 1],
  robust: (sorted) => [quantile(sorted, 0.5), quantile(sorted, 0.75) - quantile(sorted, 0.25)],
  standard: (sorted) => {
    const mean = sum(sorted) / (sorted.length || 1);
    return [mean, Math.sqrt(sorted.reduce((total, value) => total + (value - mean) ** 2, 0) / (sorted.length || 1))];
  },
  minmax: (sorted, { values }, rows) => {
    let [low, high] = [quantile(sorted, 0), quantile(sorted, 1)];
    for (const row of rows) {
      if (values[row]! < low) low = values[row]!;
      if (values[row]! > high) high = values[row]!;
    }
    return [low, high - low];
  },
};

export function widthOf(term: Term): number {
  return term.kind === "number" ? 1 : Math.max(0, term.levels.length - 1);
}

/** Rows are encoded a block at a time, so that the entries being written stay in the processor's cache. */
const BLOCK_ROWS = 2048;

export function buildDesign(fitted: readonly Term[], features: readonly FrameColumn[], rows: Rows): Design {
  let width = 0;
  const encoders = fitted.map((term) => {
    width += widthOf(term);
    return encoderOf(term, features, width - widthOf(term));
  });
  // Room for the densest case. The system commits only the pages that are written.
  const room = rows.length * fitted.length;
  const terms = width <= 65_536 ? new Uint16Array(room) : new Uint32Array(room);
  const values = new Float32Array(room);
  const starts = new Uint32Array(rows.length + 1);
  const blockTerms = new Uint32Array(BLOCK_ROWS * fitted.length);
  const blockValues = new Float32Array(BLOCK_ROWS * fitted.length);
  let used = 0;
  for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
    const block = rows.subarray(first, first + BLOCK_ROWS);
    for (const [feature, encode] of encoders.entries()) encode(block, blockTerms, blockValues, feature, fitted.length);
    for (let place = 0, cell = 0; place < block.length; place++) {
      for (const end = cell + fitted.length; cell < end; cell++) {
        if (blockValues[cell] === 0) continue;
        terms[used] = blockTerms[cell]!;
        values[used++] = blockValues[cell]!;
      }
      starts[first + place + 1] = used;
    }
  }
  return { width, starts, terms, values };
}

/** Dividing by a tiny spread must not overflow to infinity, which would make the scores NaN. */
const LARGEST_VALUE = 1e18;

type Encoder = (rows: Rows, terms: Uint32Array, values: Float32Array, firstCell: number, stride: number) => void;

function encoderOf(term: Term, features: readonly FrameColumn[], firstTerm: number): Encoder {
  if (term.kind === "number") {
    const { values: source } = columnNamed(features, term.name, "number");
    const { median, centre, scale } = term;
    return (rows, terms, values, firstCell, stride) => {
      for (let place = 0, cell = firstCell; place < rows.length; place++, cell += stride) {
        const value = source[rows[place]!]!;
        terms[cell] = firstTerm;
        const scaled = ((Number.isNaN(value) ? median : value) - centre) / scale;
        values[cell] = Math.abs(scaled) > LARGEST_VALUE ? Math.sign(scaled) * LARGEST_VALUE : scaled;
      }
    };
  }
  const column = columnNamed(features, term.name, "category");
  const indexes = levelIndexes(column, term.levels);
  return (rows, terms, values, firstCell, stride) => {
    for (let place = 0, cell = firstCell; place < rows.length; place++, cell += stride) {
      const index = indexes[column.codes[rows[place]!]!]!;
      terms[cell] = firstTerm + index - 2;
      values[cell] = index > 1 ? 1 : 0;
    }
  };
}
