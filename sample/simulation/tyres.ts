import type { Circuit } from "../world/circuits.js";

/** Shares of a lap time: lost to a new soft tyre, and lost with each lap of age. */
const TYRES = {
  SOFT: { offset: 0, wear: 0.0012 },
  MEDIUM: { offset: 0.005, wear: 0.0007 },
  HARD: { offset: 0.009, wear: 0.0004 },
  INTERMEDIATE: { offset: 0.07, wear: 0.0008 },
};
export type Compound = keyof typeof TYRES;

/** Share of a lap time lost for each lap's worth of fuel on board. */
export const FUEL_PER_LAP = 0.00065;

/** `wetness` runs from 0 to 1. Slicks become the quicker tyre at about 0.3. */
export function tyreLoss(circuit: Circuit, compound: Compound, age: number, wetness = 0): number {
  const { offset, wear } = TYRES[compound];
  return offset + wear * circuit.abrasion * age + wetness * (compound === "INTERMEDIATE" ? 0.07 : 0.3);
}
