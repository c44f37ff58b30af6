import { readdir } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import type { Logger } from "pino";
import type { SparkSettings } from "../../common/settings.js";
import { readParquet } from "../../common/sql-text.js";
import { BucketStore } from "../../lake/bucket/bucket-store.js";
import type { Store } from "../../lake/store/store.js";
import type { Table } from "../../schemas/declare/table.js";
import type { Input } from "../build/inputs.js";
import { throughBucket } from "./bucket-exchange.js";
import { Driver, type SparkJob } from "./driver.js";

interface TableJob extends Pick<SparkJob, "variables" | "sql" | "output"> {
  readonly table: Table;
  readonly inputs: readonly Input[];
  readonly store: Store;
}

/** Runs the SQL of distributed tables on Spark. One application serves a whole run, and starts with its first job. */
export class SparkEngine {
  private driver: Promise<Driver> | undefined;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly settings: SparkSettings,
    private readonly log: Logger,
    private readonly signal: AbortSignal,
  ) {}

  /** Writes the rows of `sql` under `output`, and returns a query that reads them in order. */
  async compute({ table, inputs, variables, sql, output, store }: TableJob): Promise<string> {
    const job: SparkJob = {
      table: table.name,
      sources: inputs.map(({ paths, columns }, at) => ({ name: `files_${at}`, paths, columns })),
      views: [
        ...inputs.map(({ name, narrow }, at) => ({ name, sql: narrow(`select * from files_${at}`) })),
        ...(table.screen ? [{ name: "screened", sql: table.screen.sql }] : []),
      ],
      variables,
      sql,
      output,
      s3a: null,
    };
    await this.inTurn(async () => {
      this.driver ??= Driver.start(this.settings, this.log, this.signal);
      const driver = await this.driver;
      const started = Date.now();
      await (store instanceof BucketStore
        ? throughBucket(store, job, (shared) => driver.run(shared))
        : driver.run(job));
      const facts = { engine: "spark", table: table.name, duration_ms: Date.now() - started };
      this.log.info(facts, `${table.name}: built on Spark`);
    });
    // Spark numbers its files in the order of their rows.
    const parts = (await readdir(output)).filter((name) => /^part-.*\.parquet$/.test(name));
    parts.sort(new Intl.Collator("en", { numeric: true }).compare);
    return `from ${readParquet(parts.map((name) => join(output, name)))}`;
  }

  async close(): Promise<void> {
    await (await this.driver?.catch(() => undefined))?.close();
  }
}
