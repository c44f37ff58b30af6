import { totalmem } from "node:os";
import type { DuckDBConnection, DuckDBInstance, DuckDBMaterializedResult, DuckDBValue } from "@duckdb/node-api";
import { codeOf, messageOf } from "../../common/errors.js";
import { literal } from "../../common/sql-text.js";
import type { Row } from "../../common/values.js";
import { duckdb } from "./client.js";
import { toPlainValue } from "./plain-value.js";
import { Threads } from "./threads.js";

export interface DatabaseOptions {
  /** DuckDB's working memory, such as `2GB`. Larger work spills to `spillDir`. */
  readonly memory?: string;
  readonly spillDir?: string;
}

/** JSON, Parquet and ICU are built in; nothing may be fetched to add to them. */
const OFFLINE = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };

const INTERRUPT_EVERY_MS = 100;

const DEFAULT_MEMORY = `${Math.round(Math.min(3000, totalmem() / 2e6))}MB`;

/** Another process has the database file open. Windows tells DuckDB so in the user's language, and Node by a code. */
export function isLockConflict(error: unknown): boolean {
  return (
    codeOf(error) === "EBUSY" ||
    /could not set lock|being used by another process|already open in/i.test(messageOf(error))
  );
}

/** One connection to an in-memory DuckDB that works in UTC. */
export class Database {
  private readonly spare: Database[] = [];

  private constructor(
    private readonly instance: DuckDBInstance,
    readonly connection: DuckDBConnection,
    private readonly ownsInstance: boolean,
    readonly threads: Threads,
    private readonly signal?: AbortSignal,
  ) {}

  static async open({ memory = DEFAULT_MEMORY, spillDir = "" }: DatabaseOptions = {}): Promise<Database> {
    const instance = await duckdb.DuckDBInstance.create(":memory:", OFFLINE);
    const connection = await instance.connect();
    // Lake files never change once written, so their footers can be remembered. Their pages are the system's to cache.
    const result =
      await connection.run(`set global TimeZone = ${literal("UTC")}; set global parquet_metadata_cache = true;
      set global enable_external_file_cache = false;
      set memory_limit = ${literal(memory)}; set temp_directory = ${literal(spillDir)}; select current_setting('threads')`);
    const cores = Number(result.getChunk(0).getRowValues(0)[0]);
    return new Database(instance, connection, true, new Threads(cores, (sql) => connection.run(sql)));
  }

  /** Another connection to the same database, for work that runs at the same time. `signal` interrupts its queries. */
  async connect(signal?: AbortSignal): Promise<Database> {
    return new Database(this.instance, await this.instance.connect(), false, this.threads, signal);
  }

  /** Lends `work` a connection of its own, which it must leave as it found it. */
  async apart<T>(work: (db: Database) => Promise<T>): Promise<T> {
    const db = this.spare.pop() ?? (await this.connect());
    return work(db).finally(() => this.spare.push(db));
  }

  async run(sql: string, parameters?: readonly DuckDBValue[]): Promise<void> {
    await this.query(sql, parameters);
  }

  /** Numbers come back as numbers, dates and times as ISO text, lists as arrays. */
  async rows<T = Row>(sql: string, parameters?: readonly DuckDBValue[]): Promise<T[]> {
    const result = await this.query(sql, parameters);
    const names = result.deduplicatedColumnNames();
    // The result is whole already. Fetching its chunks would queue for a thread behind other queries.
    return Array.from({ length: result.chunkCount }, (_, at) => result.getChunk(at))
      .flatMap((chunk) => chunk.convertRows(toPlainValue))
      .map((values) => Object.fromEntries(names.map((name, at) => [name, values[at]])) as T);
  }

  /** The only row of a query that always has one, such as an aggregate. */
  async row<T = Row>(sql: string, parameters?: readonly DuckDBValue[]): Promise<T> {
    const [first] = await this.rows<T>(sql, parameters);
    if (first === undefined) throw new Error(`Expected a row from: ${sql}`);
    return first;
  }

  /** The names and DuckDB types of a query's columns, without running it. */
  async describe(sql: string): Promise<Map<string, string>> {
    const columns = await this.rows<{ column_name: string; column_type: string }>(`describe ${sql}`);
    return new Map(
      columns.map((each) => [each.column_name, each.column_type.replace("TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ")]),
    );
  }

  close(): void {
    for (const db of this.spare.splice(0)) db.close();
    this.connection.closeSync();
    if (this.ownsInstance) this.instance.closeSync();
  }

  private async query(sql: string, parameters?: readonly DuckDBValue[]): Promise<DuckDBMaterializedResult> {
    const { connection, signal } = this;
    await this.threads.beforeQuery();
    signal?.throwIfAborted();
    // Again and again, since DuckDB forgets an interrupt that comes before the query has got a thread.
    const watch = signal && setInterval(() => signal.aborted && connection.interrupt(), INTERRUPT_EVERY_MS);
    try {
      return await connection.run(sql, parameters && [...parameters]);
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      clearInterval(watch);
    }
  }
}
