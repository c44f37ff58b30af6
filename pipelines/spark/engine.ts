import { readdir } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import type { Logger } from "pino";
import type { SparkSettings } from "../../common/settings.js";
import { readParquet } from "../../common/sql-text.js";
import { BucketStore } from "../../lake/bucket/bucket-store.js";
import type { Engine, EngineJob } from "../build/context.js";
import { throughBucket } from "./bucket-exchange.js";
import { Driver, type SparkJob } from "./driver.js";

/** Runs the SQL of distributed tables on Spark. One application serves a whole run, and starts with its first job. */
export class SparkEngine implements Engine {
  private driver: Promise<Driver> | undefined;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly settings: SparkSettings,
    private readonly log: Logger,
    private readonly signal: AbortSignal,
  ) {}

  async compute({ table, inputs, variables, sql, output, store }: EngineJob): Promise<string> {
    const job: SparkJob = {
      table: table.name,
      sources: inputs.map(({ paths, columns }, at) => ({ name: `files_${at}`, paths, columns })),
      views: [
        ...inputs.map(({ shape, narrow }, at) => ({ name: shape.name, sql: narrow(`select * from files_${at}`) })),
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
