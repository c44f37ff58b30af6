import type { Database } from "../../lake/duckdb/database.js";

/** DuckDB shares out a scan by row groups of about this size, so fewer rows keep no second thread busy. */
const ROWS_WORTH_THREADS = 120_000;

/** On so few rows these take longer to plan than they save. */
const OPTIMIZERS_FOR_BULK = "common_subplan,compressed_materialization,join_filter_pushdown";

/**
 * Keeps DuckDB's worker threads off while only small queries run. Each such query then runs on its own connection's
 * thread instead of spinning while it waits for a worker, which is a third of its cost.
 */
export class Threads {
  private largeWorks = 0;
  private isSingle = false;
  private adjusted: Promise<void> = Promise.resolve();

  constructor(private readonly db: Database) {}

  /** Does work on about so many rows. */
  async for<T>(rows: number, work: () => Promise<T>): Promise<T> {
    const isLarge = Number(rows >= ROWS_WORTH_THREADS);
    this.largeWorks += isLarge;
    try {
      await this.set(() => this.largeWorks === 0);
      return await work();
    } finally {
      this.largeWorks -= isLarge;
    }
  }

  /** Gives every core back, for whatever comes after. */
  release(): Promise<void> {
    return this.set(() => false);
  }

  private set(shouldBeSingle: () => boolean): Promise<void> {
    this.adjusted = this.adjusted.then(async () => {
      if (shouldBeSingle() === this.isSingle) return;
      this.isSingle = !this.isSingle;
      await this.db.run(
        this.isSingle
          ? `set threads = 1; set disabled_optimizers = '${OPTIMIZERS_FOR_BULK}'`
          : `set threads = ${this.db.threads}; reset disabled_optimizers`,
      );
    });
    return this.adjusted;
  }
}
