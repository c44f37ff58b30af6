/** From so many rows on, work is worth every core and too large to keep in memory. It is two of DuckDB's row groups. */
export const LARGE_ROWS = 250_000;

/** On so few rows these take longer to plan than they save. */
const OPTIMIZERS_FOR_BULK = "common_subplan,compressed_materialization,join_filter_pushdown";

/**
 * Keeps DuckDB's worker threads off while only small queries run. Each such query then runs on its own connection's
 * thread instead of spinning while it waits for a worker, which is a third of its cost. Switching takes as long as ten
 * such queries, so the threads come back only when a query of unknown size starts.
 */
export class Threads {
  private works = 0;
  private largeWorks = 0;
  private isSingle = false;
  private adjusted: Promise<void> = Promise.resolve();

  constructor(
    readonly cores: number,
    private readonly run: (sql: string) => Promise<unknown>,
  ) {}

  /** Does work on about so many rows. */
  for<T>(rows: number, work: () => Promise<T>): Promise<T> {
    const isLarge = Number(rows >= LARGE_ROWS);
    this.largeWorks += isLarge;
    return this.withoutSwitching(() => this.set(() => this.largeWorks === 0).then(work)).finally(() => {
      this.largeWorks -= isLarge;
    });
  }

  /** Does work that is too slight to switch for, or that calls `for` where it matters. */
  async withoutSwitching<T>(work: () => Promise<T>): Promise<T> {
    this.works++;
    try {
      return await work();
    } finally {
      this.works--;
    }
  }

  async beforeQuery(): Promise<void> {
    if (this.works === 0 && this.isSingle) await this.set(() => false);
  }

  private set(shouldBeSingle: () => boolean): Promise<void> {
    this.adjusted = this.adjusted.then(async () => {
      if (shouldBeSingle() === this.isSingle) return;
      this.isSingle = !this.isSingle;
      await this.run(
        this.isSingle
          ? `set threads = 1; set disabled_optimizers = '${OPTIMIZERS_FOR_BULK}'`
          : `set threads = ${this.cores}; reset disabled_optimizers`,
      );
    });
    return this.adjusted;
  }
}
