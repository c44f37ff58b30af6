/** Seeded random choices (mulberry32). */
export class Chance {
  /** @param {number} seed */
  constructor(seed) {
    this.state = seed >>> 0;
  }

  /** @returns {number} From 0 up to 1. */
  next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** @param {number} share @returns {boolean} */
  happens(share) {
    return this.next() < share;
  }

  /** @param {number} least @param {number} most @returns {number} */
  whole(least, most) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  /**
   * One of some values separated by bars. Each is `decay` times as likely as the one before.
   * @param {string} values @param {number} decay @returns {string}
   */
  pick(values, decay = 0.5) {
    const all = values.split("|");
    return all[Math.floor(Math.log(1 - this.next()) / Math.log(decay)) % all.length] ?? "";
  }

  /** @template T @param {number} share @param {T} value @returns {T | null} Null for the other share of draws. */
  filled(share, value) {
    return this.happens(share) ? value : null;
  }
}
