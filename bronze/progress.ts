import type { Logger } from "pino";
import { duration, grouped } from "../common/wording.js";

const REPORT_EVERY_MS = 10_000;

/** Says now and then how far a series of requests has come, and how long the rest should take. */
export class Progress {
  private done = 0;
  private readonly startedAt = Date.now();
  private reportedAt = Date.now();

  constructor(
    private readonly log: Logger,
    private readonly total: number,
    /** The least time that so many requests take. The first ones go faster than the rate limit allows later. */
    private readonly leastTimeFor: (requests: number) => number,
  ) {}

  advance(at: string): void {
    const { total } = this;
    const done = ++this.done;
    if (Date.now() - this.reportedAt < REPORT_EVERY_MS || done === total) return;
    this.reportedAt = Date.now();
    const left = Math.max(((Date.now() - this.startedAt) / done) * (total - done), this.leastTimeFor(total - done));
    this.log.info(
      { step: "fetch", done, total, seconds_left: Math.round(left / 1000) },
      `Fetched ${grouped(done)} of ${grouped(total)} (${at}), about ${duration(left)} left`,
    );
  }
}
