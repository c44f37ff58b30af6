import type { Random } from "../../common/random.js";
import { allRows } from "../data/frame.js";
import { shuffle } from "../data/sampling.js";
import type { TreeData } from "./bins.js";
import { type Candidate, Histogram, type NodeRows } from "./histogram.js";
import { partition, type Tree } from "./tree.js";

export interface GrowthOptions {
  readonly depth: number;
  readonly minLeaf: number;
  /** The share of features tried at each split. Zero means the square root of their number. */
  readonly featureShare: number;
  readonly slotCount: number;
  readonly damping: number;
  /** Leaf values are multiplied by this. */
  readonly shrinkage: number;
}

/** What a tree is fitted to, by row. Rows without mass take no part. */
export type Targets = Omit<NodeRows, "rows">;

/** A split has to beat rounding error. */
const MIN_RELATIVE_GAIN = 1e-12;
const CACHED_ROWS = 30_000;

/** Grows trees on one training set, reusing its working memory. */
export class Grower {
  private readonly node: NodeRows;
  private readonly spare: Uint32Array;
  private readonly features: Uint32Array;
  private readonly featuresPerSplit: number;
  private readonly histogram: Histogram;
  private readonly whole: Float64Array;

  constructor(
    private readonly data: Pick<TreeData, "bins" | "binnings">,
    private readonly options: GrowthOptions,
    private readonly random: Random,
    /** Each feature's total gain in all the trees grown so far. */
    readonly gains = new Float64Array(data.bins.length),
  ) {
    const [size, width] = [data.bins[0]!.length, data.bins.length];
    this.node = {
      rows: new Uint32Array(size),
      slots: new Uint8Array(size),
      amounts: new Float64Array(size),
      masses: new Float64Array(size),
    };
    this.spare = new Uint32Array(size);
    this.features = allRows(width);
    this.featuresPerSplit = Math.max(1, Math.floor(options.featureShare * width || Math.sqrt(width)));
    this.histogram = new Histogram(options.slotCount, options.minLeaf, options.damping);
    this.whole = new Float64Array(options.slotCount + 1);
  }

  grow(targets: Targets): Tree {
    let count = 0;
    for (let row = 0; row < targets.masses.length; row++) if (targets.masses[row]! > 0) this.node.rows[count++] = row;
    return this.growNode(targets, 0, count, this.options.depth);
  }

  private growNode(targets: Targets, start: number, end: number, depthLeft: number): Tree {
    const { slotCount, minLeaf, damping, shrinkage } = this.options;
    this.gather(targets, start, end);
    if (this.isScattered(end - start, depthLeft)) return this.growOnCopy(start, end, depthLeft);
    const weight = this.whole[slotCount]!;
    let quality = 0;
    let isPure = false;
    for (let slot = 0; slot < slotCount; slot++) {
      quality += this.whole[slot]! ** 2 / (weight + damping);
      isPure ||= slotCount > 1 && this.whole[slot] === weight;
    }
    const best = depthLeft > 0 && !isPure && weight >= 2 * minLeaf && this.bestSplit(start, end, quality);
    if (!best) {
      const value: number[] = [];
      for (let slot = 0; slot < slotCount; slot++) value.push((shrinkage * this.whole[slot]!) / (weight + damping));
      return { value, weight };
    }
    const { feature, rule } = best;
    this.gains[feature]! += best.quality - quality;
    const middle = partition(this.node.rows, start, end, this.data.bins[feature]!, rule, this.spare);
    const left = this.growNode(targets, start, middle, depthLeft - 1);
    return { feature, rule, left, right: this.growNode(targets, middle, end, depthLeft - 1) };
  }

  /** Whether the node's rows lie so far apart that each read misses the cache, and will be read often. */
  private isScattered(rowCount: number, depthLeft: number): boolean {
    const size = this.spare.length;
    return size > CACHED_ROWS && rowCount * 12 < size && depthLeft * this.featuresPerSplit > this.features.length;
  }

  private growOnCopy(start: number, end: number, depth: number): Tree {
    const { rows, slots, amounts, masses } = this.node;
    const bins = this.data.bins.map((source) => {
      const copy = new Uint8Array(end - start);
      for (let at = start; at < end; at++) copy[at - start] = source[rows[at]!]!;
      return copy;
    });
    return new Grower({ binnings: this.data.binnings, bins }, { ...this.options, depth }, this.random, this.gains).grow(
      {
        slots: slots.subarray(start, end),
        amounts: amounts.subarray(start, end),
        masses: masses.subarray(start, end),
      },
    );
  }

  /** Copies the node's targets side by side, since each feature reads them all, and totals them. */
  private gather(targets: Targets, start: number, end: number): void {
    const { rows, slots, amounts, masses } = this.node;
    const whole = this.whole.fill(0);
    let mass = 0;
    for (let at = start; at < end; at++) {
      const row = rows[at]!;
      slots[at] = targets.slots[row]!;
      amounts[at] = targets.amounts[row]!;
      masses[at] = targets.masses[row]!;
      whole[slots[at]!]! += amounts[at]!;
      mass += masses[at]!;
    }
    whole[this.options.slotCount] = mass;
  }

  private bestSplit(start: number, end: number, unsplit: number): (Candidate & { feature: number }) | undefined {
    const { features, histogram, whole, data } = this;
    if (this.featuresPerSplit < features.length) shuffle(features, this.random);
    let best: (Candidate & { feature: number }) | undefined;
    // A feature that is constant in this node does not count as tried.
    for (let at = 0, tried = 0; at < features.length && tried < this.featuresPerSplit; at++) {
      const feature = features[at]!;
      if (!histogram.fill(data.bins[feature]!, this.node, start, end)) continue;
      tried++;
      const toBeat = (best?.quality ?? unsplit) * (1 + MIN_RELATIVE_GAIN);
      const isNumber = data.binnings[feature]!.kind === "number";
      const found = isNumber ? histogram.splitNumber(whole, toBeat) : histogram.splitCategory(whole, toBeat);
      if (found) best = { feature, rule: found.rule, quality: found.quality };
    }
    return best;
  }
}
