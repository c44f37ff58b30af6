import { readdir } from "node:fs/promises";
import { join } from "node:path";
import pLimit from "p-limit";
import type { Logger } from "pino";
import type { SparkSettings } from "../../common/settings.js";
import { readParquet, type Scalar } from "../../common/sql-text.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import type { BuildContext } from "../build/build-table.js";
import { type Input, resolveInput } from "../build/inputs.js";
import type { Scope } from "../build/plan.js";
import { Driver } from "./driver.js";

/** What spark_driver.py is asked to do. All SQL is in DuckDB's dialect. */
export interface SparkJob {
  readonly table: string;
  /** Parquet files, each list to be registered under its name. */
  readonly sources: readonly { name: string; paths: readonly string[]; columns: Columns }[];
  /** In order: each may read the sources and the views before it. */
  readonly views: readonly { name: string; sql: string }[];
  readonly variables: Readonly<Record<string, Scalar>>;
  readonly sql: string;
  readonly output: string;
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

  /** Stages the rows of `sql` and returns a query that reads them in order. `undefined` leaves the work to DuckDB. */
  async offload(
    context: BuildContext,
    table: TableShape | Table,
    sql: string,
    scope: Scope,
  ): Promise<string | undefined> {
    if (!("inputs" in table) || !table.distributed) return undefined;
    const surroundings = { ...context, lake: context.draft };
    const inputs = await Promise.all(
      [...new Set(table.inputs)].map((name) => resolveInput(surroundings, table, name, scope)),
    );
    if (!hasBulk(inputs)) return undefined;

    const output = context.draft.staging.path("spark");
    const job: SparkJob = {
      table: table.name,
      sources: inputs.map(({ paths, columns }, at) => ({ name: `files_${at}`, paths, columns })),
      views: [
        ...inputs.map(({ shape, narrow }, at) => ({ name: shape.name, sql: narrow(`select * from files_${at}`) })),
        ...(table.screen ? [{ name: "screened", sql: table.screen.sql }] : []),
      ],
      variables: context.variables,
      sql,
      output,
    };
    await this.inTurn(async () => {
      this.driver ??= Driver.start(this.settings, this.log, this.signal);
      const driver = await this.driver;
      const started = Date.now();
      await driver.run(job);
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

/** A table made from distributed tables is only worth a cluster when those have rows in the scope. */
function hasBulk(inputs: readonly Input[]): boolean {
  const distributed = inputs.filter(({ shape }) => "distributed" in shape && shape.distributed);
  return (distributed.length > 0 ? distributed : inputs).some(({ paths }) => paths.length > 0);
}
