import type { Random } from "../../common/random.js";
import type { Balance } from "../settings.js";
import { allRows } from "./frame.js";
import { rowsByClass } from "./split.js";

/**
 * How much each training row counts. Oversampling draws from each smaller class, with replacement, until it is as large
 * as the largest; a row drawn twice gets a weight of three instead of two copies.
 */
export function balanceWeights(labels: Uint8Array, balance: Balance, random: Random): Float64Array {
  const weights = new Float64Array(labels.length).fill(1);
  if (balance === "none") return weights;
  const classes = rowsByClass(allRows(labels.length), labels);
  const largest = Math.max(...classes.map((members) => members.length));
  for (const members of classes) {
    if (balance === "weights") {
      for (const row of members) weights[row] = labels.length / (classes.length * members.length);
    } else {
      for (let size = members.length; size < largest; size++)
        weights[members[Math.floor(random() * members.length)]!]!++;
    }
  }
  return weights;
}
