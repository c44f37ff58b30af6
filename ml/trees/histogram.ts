import type { Rule } from "./tree.js";

export interface Candidate {
  readonly rule: Rule;
  /** The two sides' `quality` together. */
  readonly quality: number;
}

/** The rows of one node, side by side. Each adds its amount to one slot's total, and its mass to the last total. */
export interface NodeRows {
  readonly rows: Uint32Array;
  readonly slots: Uint8Array;
  readonly amounts: Float64Array;
  readonly masses: Float64Array;
}

const LARGE_NODE_ROWS = 1000;

/** Adds rows to the totals of their bins, lists the bins in `used` and counts them. */
type Adder = (
  totals: Float64Array,
  used: Uint8Array,
  stride: number,
  bins: Uint8Array,
  node: NodeRows,
  start: number,
  end: number,
) => number;

const addWithMass: Adder = (totals, used, stride, bins, { rows, slots, amounts, masses }, start, end) => {
  let count = 0;
  for (let at = start; at < end; at++) {
    const bin = bins[rows[at]!]!;
    const mass = totals[bin * stride + stride - 1]!;
    if (mass === 0) used[count++] = bin;
    totals[bin * stride + slots[at]!]! += amounts[at]!;
    totals[bin * stride + stride - 1] = mass + masses[at]!;
  }
  return count;
};

/** A bin's mass is the sum of its classes, so a large node can halve its writes and add that up afterwards. */
const addByClass: Adder = (totals, used, stride, bins, { rows, slots, amounts }, start, end) => {
  for (let at = start; at < end; at++) totals[bins[rows[at]!]! * stride + slots[at]!]! += amounts[at]!;
  let count = 0;
  for (let bin = 0; bin < 256; bin++) {
    let mass = 0;
    for (let slot = 0; slot < stride - 1; slot++) mass += totals[bin * stride + slot]!;
    totals[bin * stride + stride - 1] = mass;
    if (mass > 0) used[count++] = bin;
  }
  return count;
};

/**
 * Finds one feature's best split from its totals by bin. A set of rows has the quality Σ total² / (mass + damping).
 * With a slot for each class, a rise in quality is a fall in Gini impurity; with gradients as amounts and second
 * derivatives as masses, it is the gain of a Newton step.
 */
export class Histogram {
  private readonly totals: Float64Array;
  private readonly left: Float64Array;
  private readonly used = new Uint8Array(256);
  private usedCount = 0;
  private bestQuality = 0;
  private bestLeftMass = 0;

  constructor(
    private readonly slotCount: number,
    private readonly minLeaf: number,
    private readonly damping: number,
  ) {
    this.totals = new Float64Array(256 * (slotCount + 1));
    this.left = new Float64Array(slotCount + 1);
  }

  /** Returns whether the rows differ in this feature. Work is in proportion to the bins in use, as most nodes are small. */
  fill(bins: Uint8Array, node: NodeRows, start: number, end: number): boolean {
    const { totals, used, slotCount } = this;
    const stride = slotCount + 1;
    for (let at = 0; at < this.usedCount; at++) {
      for (let cell = used[at]! * stride, last = cell + slotCount; cell <= last; cell++) totals[cell] = 0;
    }
    this.usedCount =
      slotCount > 1 && end - start > LARGE_NODE_ROWS
        ? addByClass(totals, used, stride, bins, node, start, end)
        : addWithMass(totals, used, stride, bins, node, start, end);
    return this.usedCount > 1;
  }

  /** The best threshold with a quality above `toBeat`, trying missing values on each side. */
  splitNumber(whole: Float64Array, toBeat: number): Candidate | undefined {
    const { used, usedCount } = this;
    this.sortByBin();
    const hasMissing = used[0] === 0;
    let best: Candidate | undefined;
    for (let first = 0; first <= (hasMissing ? 1 : 0); first++) {
      const last = this.scan(first, whole, best?.quality ?? toBeat);
      if (last < 0) continue;
      const upTo = last + 1 === usedCount ? 255 : used[last] === 0 ? 0 : (used[last]! + used[last + 1]! - 1) >> 1;
      const missingLeft = hasMissing ? first === 0 : this.isLeftHeavier(whole);
      best = { rule: { upTo, missingLeft }, quality: this.bestQuality };
    }
    return best;
  }

  /** Orders the levels by each slot's mean in turn, which finds the best subset when there are two classes. */
  splitCategory(whole: Float64Array, toBeat: number): Candidate | undefined {
    const { totals, slotCount } = this;
    const used = this.used.subarray(0, this.usedCount);
    let best: Candidate | undefined;
    for (let slot = slotCount === 2 ? 1 : 0; slot < slotCount; slot++) {
      const mean = (bin: number): number =>
        totals[bin * (slotCount + 1) + slot]! / (totals[bin * (slotCount + 1) + slotCount]! + this.damping);
      used.sort((a, b) => mean(a) - mean(b) || a - b);
      const last = this.scan(0, whole, best?.quality ?? toBeat);
      if (last < 0) continue;
      // The lighter side is the one listed, so that unseen levels follow the majority.
      const listed = this.isLeftHeavier(whole) ? used.slice(last + 1) : used.slice(0, last + 1);
      best = { rule: { among: Array.from(listed.sort()) }, quality: this.bestQuality };
    }
    return best;
  }

  private isLeftHeavier(whole: Float64Array): boolean {
    return 2 * this.bestLeftMass > whole[this.slotCount]!;
  }

  private sortByBin(): void {
    const { totals, used, usedCount, slotCount } = this;
    if (usedCount > 24) {
      for (let bin = 0, at = 0; at < usedCount; bin++)
        if (totals[bin * (slotCount + 1) + slotCount] !== 0) used[at++] = bin;
      return;
    }
    for (let next = 1; next < usedCount; next++) {
      const bin = used[next]!;
      let at = next;
      for (; at > 0 && used[at - 1]! > bin; at--) used[at] = used[at - 1]!;
      used[at] = bin;
    }
  }

  /** Moves bins to the left one by one from place `first`. Returns the last place of the best left side, or -1. */
  private scan(first: number, whole: Float64Array, toBeat: number): number {
    const { totals, left, used, slotCount, minLeaf, damping } = this;
    for (let slot = 0; slot < slotCount; slot++) left[slot] = 0;
    let best = -1;
    let leftMass = 0;
    this.bestQuality = toBeat;
    for (let at = first; at < this.usedCount - 1 + first; at++) {
      const cell = used[at]! * (slotCount + 1);
      let leftSquares = 0;
      let rightSquares = 0;
      for (let slot = 0; slot < slotCount; slot++) {
        const total = left[slot]! + totals[cell + slot]!;
        left[slot] = total;
        leftSquares += total * total;
        rightSquares += (whole[slot]! - total) * (whole[slot]! - total);
      }
      leftMass += totals[cell + slotCount]!;
      const rightMass = whole[slotCount]! - leftMass;
      if (leftMass < minLeaf || rightMass < minLeaf) continue;
      const quality = leftSquares / (leftMass + damping) + rightSquares / (rightMass + damping);
      if (quality <= this.bestQuality) continue;
      best = at;
      this.bestQuality = quality;
      this.bestLeftMass = leftMass;
    }
    return best;
  }
}
