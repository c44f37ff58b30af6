import { namedRandom } from "../common/random.js";

/** A repeatable stream of random numbers. Each part of the sample names its own, so any part can be made alone. */
export class Random {
  /** In [0, 1). */
  readonly next: () => number;

  constructor(...name: readonly (string | number)[]) {
    this.next = namedRandom(name.join("/"));
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Both ends included. */
  int(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Bell-shaped around 0, and never beyond three deviations. */
  noise(deviation: number): number {
    return (this.next() + this.next() + this.next() - 1.5) * 2 * deviation;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, place: this.next() }))
      .sort((a, b) => a.place - b.place)
      .map(({ item }) => item);
  }
}
