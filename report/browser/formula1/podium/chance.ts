import { share } from "../../format.js";

/** A probability. Rounding neither crowns anybody nor rules them out. */
export function chance(probability: number | null | undefined): string {
  if (probability == null || probability === 0 || probability === 1) return share(probability);
  return probability < 0.005 ? "<1%" : probability >= 0.995 ? ">99%" : share(probability);
}
