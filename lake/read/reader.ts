import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBPreparedStatement, DuckDBValue, StatementType } from "@duckdb/node-api";
import { LakeError, messageOf, UsageError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { withoutTextAndComments } from "../../common/sql-text.js";
import { LAYERS } from "../../common/table-names.js";
import type { Row } from "../../common/values.js";
import { commentsOn, selectView, viewNames } from "../commit/catalog.js";
import { selectFiles, type TableState } from "../delta/table-state.js";
import { duckdb } from "../duckdb/client.js";
import { Database } from "../duckdb/database.js";
import { OPS_TABLES, type OpsTableName } from "../ops-log.js";
import { isSystemError } from "../store/damage.js";
import { Layout, type StoreOptions } from "../store/layout.js";
import { type Manifest, readManifest } from "../store/manifest.js";
import { withSuggestions } from "./query-errors.js";
import { leaseRelease } from "./reader-leases.js";
import { findRelease, latestRelease, type Release, verifyReleases } from "./releases.js";
import { Snapshot } from "./snapshot.js";
import { tablesRead } from "./tables-read.js";

export interface ReaderOptions extends StoreOptions {
  /** A release's number, or a time. The latest release by default. */
  readonly asOf?: string;
  readonly memory?: string;
  /** DuckDB's settings are left unlocked, so no user's SQL may be run. */
  readonly isForOwnSql?: boolean;
}

export function noLake(root: string): LakeError {
  return new LakeError(
    `There is no data at ${root} yet. Fill it with \`f1lake run\`, or name another lake with --dir or F1LAKE_DIR.`,
  );
}

/** One release, open for queries. It takes no lock and writes nothing in the lake. */
export class LakeReader {
  private readonly views = new Map<string, Promise<void>>();
  private readonly commented = new Set<string>();
  private hasEmptyViews = false;

  private constructor(
    readonly snapshot: Snapshot,
    readonly release: Release,
    readonly manifest: Manifest,
    private readonly endLease: () => void,
  ) {}

  static async open(root: string, options: ReaderOptions = {}): Promise<LakeReader> {
    const { asOf, memory, isForOwnSql } = options;
    const layout = new Layout(root, options.env, options);
    const manifest = await readManifest(layout);
    const release = manifest && (asOf === undefined ? await latestRelease(layout) : await findRelease(layout, asOf));
    if (!manifest || !release) throw noLake(root);
    const db = await Database.open({ memory, spillDir: join(tmpdir(), `f1lake-spill-${randomUUID()}`) });
    await db.run(`${LAYERS.map((schema) => `create schema ${schema};`).join(" ")}
      set search_path = 'main,${LAYERS.join(",")}'; set lock_configuration = ${!isForOwnSql}`);
    return new LakeReader(new Snapshot(db, layout, release), release, manifest, leaseRelease(root, release.release));
  }

  get db(): Database {
    return this.snapshot.db;
  }

  /** Makes a view for each table that `sql` reads, and returns their names. Reading every log would slow the simplest query. */
  async expose(sql: string): Promise<readonly string[]> {
    const all = viewNames(this.snapshot);
    const { tables, listsTables, comments, computesNames } = await tablesRead(this.db, sql, all);
    this.hasEmptyViews ||= listsTables;
    // A name that is computed must not find an empty view.
    const read = this.hasEmptyViews && computesNames ? all : tables;
    await allOf([...read.map((name) => this.check(name)), ...(listsTables ? [this.snapshot.readLogs()] : [])]);
    for (const name of read) {
      const view = this.views.get(name) ?? this.createView(name);
      this.views.set(name, view);
      await view.catch((error: unknown) => {
        this.views.delete(name);
        throw error;
      });
    }
    if (listsTables) for (const name of all) if (!this.views.has(name)) await this.createEmptyView(name);
    if (comments) for (const name of all) await this.comment(name, comments === "columns");
    return read;
  }

  /** A table's description and columns as the release has them, for which no pipeline is needed. */
  async shapeOf(name: string): Promise<Pick<TableState, "description" | "columns">> {
    const table = name.startsWith("ops.") ? OPS_TABLES[name.slice(4) as OpsTableName] : await this.snapshot.state(name);
    return table ?? { description: "", columns: {} };
  }

  /** For the program's own SQL. */
  async rows<T = Row>(sql: string, parameters?: readonly DuckDBValue[]): Promise<T[]> {
    await this.expose(sql);
    return this.db.rows<T>(sql, parameters);
  }

  /**
   * For a user's SQL, which may only read. Runs all statements but the last, and returns that one. `onTables` is told
   * which tables it reads.
   */
  async prepare(sql: string, onTables?: (tables: readonly string[]) => void): Promise<DuckDBPreparedStatement> {
    if (!/[^;\s]/.test(withoutTextAndComments(sql))) {
      throw new UsageError('The query is empty. Try: f1lake sql "from gold.driver_performance_metrics limit 5".');
    }
    // EXPORT makes its folder as soon as it is prepared.
    if (/\bexport\s+database\b/i.test(withoutTextAndComments(sql))) refuseWrites(duckdb.StatementType.EXPORT, sql);
    const read = await this.expose(sql);
    onTables?.(read);
    try {
      const statements = await this.db.connection.extractStatements(sql);
      for (let index = 0; ; index++) {
        const statement = await statements.prepare(index);
        refuseWrites(statement.statementType, sql);
        if (index === statements.count - 1) return statement;
        await statement.run();
      }
    } catch (error) {
      throw await withSuggestions(error, this.snapshot, read);
    }
  }

  close(): void {
    this.db.close();
    this.endLease();
    void this.snapshot.layout.store.close();
  }

  /** Before each query, since a reader may stay open for long. */
  private async check(name: string): Promise<void> {
    if (!name.startsWith("ops.")) await this.snapshot.select(name);
    else if (name === "ops.releases") await verifyReleases(this.snapshot.layout, this.release);
  }

  /** Enough for a list of tables and columns, which then touches no data file. */
  private async createEmptyView(name: string): Promise<void> {
    const { columns } = await this.shapeOf(name);
    await this.db.run(`create view if not exists ${name} as ${selectFiles("", columns, [])}`);
  }

  /** Each comment is a statement of its own, and there are thousands, so they wait for a query that can see them. */
  private async comment(name: string, withColumns: boolean): Promise<void> {
    if (this.commented.has(name)) return;
    const { description, columns } = await this.shapeOf(name);
    const statements = commentsOn(name, description, withColumns ? columns : {});
    if (statements.length > 0) await this.db.run(statements.join(";"));
    if (withColumns) this.commented.add(name);
  }

  private async createView(name: string): Promise<void> {
    const select = await selectView(this.snapshot, name, this.manifest);
    // The empty view's comments go with it.
    this.commented.delete(name);
    await this.db.run(`create or replace view ${name} as ${select}`).catch((error: unknown) => {
      if (isSystemError(error)) throw error;
      throw new LakeError(
        `Cannot read ${name}: ${messageOf(error).split("\n")[0]}. Run \`f1lake verify\` for the cure.`,
      );
    });
  }
}

function refuseWrites(type: StatementType, sql: string): void {
  const { SELECT, EXPLAIN, CREATE, TRANSACTION } = duckdb.StatementType;
  const code = withoutTextAndComments(sql);
  const allowed =
    type === SELECT ||
    // EXPLAIN ANALYZE runs what it explains.
    (type === EXPLAIN && !/\b(copy|export|attach|install|load|create)\b/i.test(code)) ||
    // PIVOT makes a temporary type first; users may make temporary objects of their own.
    ([CREATE, TRANSACTION].includes(type) && !/\bcreate\b(?!\s+(or\s+replace\s+)?temp(orary)?\s)/i.test(code));
  // These table functions can be told to write files.
  if (!allowed || /\benable_(logging|profiling)\b/i.test(sql)) {
    throw new UsageError(
      "Queries are read-only, and cannot change settings: only SELECT and its kin, and CREATE TEMP, are allowed. --output FILE saves a result.",
    );
  }
}
