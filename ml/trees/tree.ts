/** Sends left the bins from 1 to `upTo`, and bin 0 if `missingLeft`; or exactly the bins in `among`. */
export type Rule = { readonly upTo: number; readonly missingLeft: boolean } | { readonly among: readonly number[] };

export interface Leaf {
  /** The share of each class, the mean of a number, or one step of boosting. */
  readonly value: readonly number[];
  readonly weight: number;
}

export interface Branch {
  readonly feature: number;
  readonly rule: Rule;
  readonly left: Tree;
  readonly right: Tree;
}

export type Tree = Leaf | Branch;

const goesLeft = new Uint8Array(256);

/** Moves the rows that go left to the front, keeping each side in order for the cache's sake, and counts them. */
export function partition(
  rows: Uint32Array,
  start: number,
  end: number,
  bins: Uint8Array,
  rule: Rule,
  spare: Uint32Array,
): number {
  goesLeft.fill(0);
  if ("among" in rule) for (const bin of rule.among) goesLeft[bin] = 1;
  else goesLeft.fill(1, rule.missingLeft ? 0 : 1, rule.upTo + 1);
  let middle = start;
  let moved = 0;
  for (let at = start; at < end; at++) {
    // Writing to both sides and advancing one avoids a branch that cannot be predicted.
    const row = rows[at]!;
    const left = goesLeft[bins[row]!]!;
    rows[middle] = row;
    spare[moved] = row;
    middle += left;
    moved += 1 - left;
  }
  for (let at = 0; at < moved; at++) rows[middle + at] = spare[at]!;
  return middle;
}

/** Adds each row's leaf value to `totals`, starting at `row * stride + offset`. */
export function addLeafValues(
  tree: Tree,
  bins: readonly Uint8Array[],
  totals: Float64Array,
  stride: number,
  offset: number,
): void {
  const rows = new Uint32Array(totals.length / stride);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  const spare = new Uint32Array(rows.length);
  const descend = (node: Tree, start: number, end: number): void => {
    if (start === end) return;
    if ("rule" in node) {
      const middle = partition(rows, start, end, bins[node.feature]!, node.rule, spare);
      descend(node.left, start, middle);
      descend(node.right, middle, end);
      return;
    }
    for (let slot = 0; slot < node.value.length; slot++) {
      const value = node.value[slot]!;
      for (let at = start; at < end; at++) totals[rows[at]! * stride + offset + slot]! += value;
    }
  };
  descend(tree, 0, rows.length);
}
