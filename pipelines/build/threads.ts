import type { Database } from "../../lake/duckdb/database.js";

/** DuckDB shares out a scan by row groups of about this size, so fewer rows keep no second thread busy. */
const ROWS_WORTH_THREADS = 120_000;

/**
 * Keeps DuckDB's worker threads off while only small queries run. Each such query then runs on its own connection's
 * thread, instead of spinning while it waits for a worker, which is a third of its cost.
 */
export class Threads {
  private bigWorks = 0;
  private adjusted: Promise<void> = Promise.resolve();

  private constructor(private readonly db: Database) {}

  static async managing<T>(db: Database, work: (threads: Threads) => Promise<T>): Promise<T> {
    const own = await db.connect();
    try {
      await own.run("set threads = 1");
      return await work(new Threads(own));
    } finally {
      await own.run("reset threads").finally(() => own.close());
    }
  }

  async for<T>(rows: number, work: () => Promise<T>): Promise<T> {
    if (rows < ROWS_WORTH_THREADS) return work();
    this.bigWorks++;
    try {
      await this.adjust();
      return await work();
    } finally {
      this.bigWorks--;
      await this.adjust();
    }
  }

  /** In turn, so that the last word is the one that matches the count. */
  private adjust(): Promise<void> {
    this.adjusted = this.adjusted.then(() => this.db.run(this.bigWorks > 0 ? "reset threads" : "set threads = 1"));
    return this.adjusted;
  }
}
