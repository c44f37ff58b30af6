import type { Car, Retirement } from "./outcome.js";
import type { CarPlan } from "./race-plan.js";

export interface Racer extends Car {
  readonly plan: CarPlan;
  /** Race pace, which differs a little from qualifying pace. */
  readonly pace: number;
  time: number;
  sectorsDone: number;
  ending: "Finished" | Retirement | undefined;
}
