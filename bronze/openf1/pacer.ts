import { closeSync, constants, ftruncateSync, openSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { readJsonIfValid } from "../../lake/store/durable-file.js";
import type { RateLimit } from "./settings.js";

export const PACER_FILE = "openf1-requests.json";

/** Covers the difference between two clocks' idea of a second. */
const MARGIN_MS = 25;

/**
 * Keeps requests, made one at a time, under every limit. Recent ones are remembered in a file, which is what no
 * throttling library does and what back-to-back commands need.
 */
export class Pacer {
  private constructor(
    private readonly limits: readonly RateLimit[],
    private readonly path: string | undefined,
    private recent: number[],
  ) {}

  static async open(limits: readonly RateLimit[], path?: string): Promise<Pacer> {
    const recent = (path ? await readJsonIfValid(path, z.array(z.number())) : undefined) ?? [];
    return new Pacer(limits, path, recent);
  }

  async pace<T>(request: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    // The clock may have been set back since, also in the middle of a run.
    this.recent = this.recent.map((time) => Math.min(time, Date.now()));
    const ready = this.limits.map(
      ({ requests, windowMs }) => (this.recent.at(-requests) ?? -Infinity) + windowMs + MARGIN_MS,
    );
    const wait = Math.max(...ready) - Date.now();
    if (wait > 0) await sleep(wait, undefined, { signal });
    const oldest = Date.now() - Math.max(...this.limits.map(({ windowMs }) => windowMs)) - MARGIN_MS;
    const earlier = this.recent.filter((time) => time > oldest);
    this.remember([...earlier, Date.now()]);
    try {
      return await request();
    } finally {
      // The server counted the request at some moment before it answered; assume the latest.
      this.remember([...earlier, Date.now()]);
    }
  }

  private remember(recent: number[]): void {
    this.recent = recent;
    if (!this.path) return;
    // Written over and then cut, because ext4 flushes a file that was emptied first, at milliseconds a request.
    const file = openSync(this.path, constants.O_WRONLY | constants.O_CREAT);
    try {
      ftruncateSync(file, writeSync(file, JSON.stringify(recent)));
    } finally {
      closeSync(file);
    }
  }
}

/** The least time that the limits allow for so many requests. */
export function timeFor(requests: number, limits: readonly RateLimit[]): number {
  if (requests <= 0 || limits.length === 0) return 0;
  const [longest, ...shorter] = limits.toSorted((a, b) => b.windowMs - a.windowMs) as [RateLimit, ...RateLimit[]];
  const windows = Math.floor((requests - 1) / longest.requests);
  return Math.max(
    windows * longest.windowMs + timeFor(requests - windows * longest.requests, shorter),
    timeFor(requests, shorter),
  );
}
