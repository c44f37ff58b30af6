/** NaN stands for a missing value. */
export interface NumberColumn {
  readonly kind: "number";
  readonly name: string;
  readonly values: Float32Array;
}

/** `codes` index `levels`, where null is a level like any other. The code past the end is any value too rare to list. */
export interface CategoryColumn {
  readonly kind: "category";
  readonly name: string;
  readonly codes: Uint8Array | Uint16Array;
  readonly levels: readonly (string | null)[];
}

export type FrameColumn = NumberColumn | CategoryColumn;

/** Row numbers in rising order. A split, fold or sample is one of these, never a copy of the data. */
export type Rows = Uint32Array;

/** Features with the class of each row, as an index into `classes`. */
export interface Dataset {
  readonly features: readonly FrameColumn[];
  readonly labels: Uint8Array;
  readonly classes: readonly string[];
  /** For regression, the number to predict. There are then no classes, and every label is 0. */
  readonly values?: Float32Array;
  /** How much each row counts in training. Equal by default. */
  readonly weights?: Float32Array;
}

export function allRows(count: number): Rows {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** `Uint32Array.filter` collects into an ordinary array first, which is slow and large for millions of rows. */
export function rowsWhere(rows: Rows, keep: (row: number, place: number) => boolean): Rows {
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (let place = 0; place < rows.length; place++) if (keep(rows[place]!, place)) kept[count++] = rows[place]!;
  return kept.slice(0, count);
}

export function labelsOf({ labels }: Dataset, rows: Rows): Uint8Array {
  const picked = new Uint8Array(rows.length);
  for (let place = 0; place < rows.length; place++) picked[place] = labels[rows[place]!]!;
  return picked;
}

export function valuesAt(values: Float32Array, rows: Rows): Float32Array {
  return new Float32Array(rows.length).map((_, place) => values[rows[place]!]!);
}

export function columnNamed<Kind extends FrameColumn["kind"]>(
  columns: readonly FrameColumn[],
  name: string,
  kind: Kind,
): Extract<FrameColumn, { kind: Kind }> {
  const found = columns.find((column) => column.name === name && column.kind === kind);
  if (!found) throw new Error(`The model needs a ${kind} column named ${name}.`);
  return found as Extract<FrameColumn, { kind: Kind }>;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index]!;
  return total;
}

/** Rescales to add up to one. All zeros stay zeros. */
export function shares(values: ArrayLike<number>): number[] {
  const total = sum(values) || 1;
  return Array.from(values, (value) => value / total);
}
