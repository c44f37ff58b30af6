import { columnNamed, type FrameColumn, type Rows } from "../data/frame.js";
import { fitLevels, levelIndexes, sortedValues, summarySample } from "../data/summaries.js";

/**
 * How a feature becomes one byte a row. Bin 0 is a missing number or a level not seen in training. Bin `b` is the
 * numbers above `cuts[b - 2]` up to `cuts[b - 1]`, or `levels[b - 1]`.
 */
export type Binning =
  | { readonly kind: "number"; readonly name: string; readonly cuts: readonly number[]; readonly hasMissing: boolean }
  | { readonly kind: "category"; readonly name: string; readonly levels: readonly (string | null)[] };

export interface TreeData {
  readonly binnings: readonly Binning[];
  /** One array for each feature. */
  readonly bins: readonly Uint8Array[];
  readonly labels: Uint8Array;
  /** For regression, the numbers to predict. `classCount` is then 1. */
  readonly values?: Float32Array;
  readonly weights: Float64Array;
  readonly classCount: number;
}

const VALUE_BINS = 255;

export function fitBinnings(features: readonly FrameColumn[], rows: Rows): Binning[] {
  const sample = summarySample(rows);
  return features.map((column) => {
    if (column.kind === "category") return { kind: "category", name: column.name, levels: fitLevels(column, rows) };
    const sorted = sortedValues(column, sample);
    return { kind: "number", name: column.name, cuts: cutsOf(sorted), hasMissing: sorted.length < sample.length };
  });
}

/** Halfway between neighbouring values: all of them if they fit, or else so that bins hold about as many rows each. */
function cutsOf(sorted: Float32Array): number[] {
  const changes: number[] = [];
  for (let place = 1; place < sorted.length; place++) if (sorted[place] !== sorted[place - 1]) changes.push(place);
  const cuts: number[] = [];
  let binStart = 0;
  for (const [index, place] of changes.entries()) {
    const binsLeft = VALUE_BINS - cuts.length;
    if (changes.length - index >= binsLeft && place - binStart < (sorted.length - binStart) / binsLeft) continue;
    cuts.push((sorted[place - 1]! + sorted[place]!) / 2);
    binStart = place;
  }
  return cuts;
}

export function toBins(binning: Binning, features: readonly FrameColumn[], rows: Rows): Uint8Array {
  const bins = new Uint8Array(rows.length);
  if (binning.kind === "category") {
    const column = columnNamed(features, binning.name, "category");
    const indexes = levelIndexes(column, binning.levels);
    for (let place = 0; place < rows.length; place++) bins[place] = indexes[column.codes[rows[place]!]!]!;
    return bins;
  }
  const { values } = columnNamed(features, binning.name, "number");
  const cuts = Float64Array.from(binning.cuts);
  for (let place = 0; place < rows.length; place++) {
    const value = values[rows[place]!]!;
    if (Number.isNaN(value)) continue;
    let low = 0;
    for (let high = cuts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (value > cuts[middle]!) low = middle + 1;
      else high = middle;
    }
    bins[place] = low + 1;
  }
  return bins;
}

/**
 * Merges rows that no tree can tell apart into one heavier row, when there are fewer possible rows than actual ones.
 * The trees are the same, and millions of rows of a few coarse features cost no more than thousands.
 */
export function mergeAlike(data: TreeData): TreeData {
  if (data.values) return data;
  const columns = [...data.bins, data.labels];
  const sizes = data.binnings.map((each) => (each.kind === "number" ? each.cuts.length + 2 : each.levels.length + 1));
  sizes.push(data.classCount);
  const possible = sizes.reduce((product, size) => product * size);
  if (possible > data.labels.length) return data;
  const totals = new Float64Array(possible);
  for (let row = 0; row < data.labels.length; row++) {
    let cell = 0;
    for (let at = columns.length - 1; at >= 0; at--) cell = cell * sizes[at]! + columns[at]![row]!;
    totals[cell]! += data.weights[row]!;
  }
  const cells: number[] = [];
  for (let cell = 0; cell < possible; cell++) if (totals[cell]! > 0) cells.push(cell);
  let unit = 1;
  const merged = sizes.map((size) => {
    const digits = new Uint8Array(cells.length).map((_, row) => Math.floor(cells[row]! / unit) % size);
    unit *= size;
    return digits;
  });
  return {
    ...data,
    bins: merged.slice(0, -1),
    labels: merged.at(-1)!,
    weights: Float64Array.from(cells, (cell) => totals[cell]!),
  };
}
