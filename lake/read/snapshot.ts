import { readTableState } from "../delta/read-log.js";
import { countRows, type DataFile, digestOfState, selectFiles, type TableState } from "../delta/table-state.js";
import type { Database } from "../duckdb/database.js";
import { DamageError, orDamage } from "../store/damage.js";
import type { Layout } from "../store/layout.js";
import { FileChecks } from "./file-checks.js";
import type { Pin, Release } from "./releases.js";
import { spareState } from "./spare.js";

interface LoadedState {
  readonly state: TableState;
  /** Why the state had to come from the spare copy. */
  readonly logDamage?: DamageError;
}

/** The lake as one release pins it. Each table's log is read when it is first needed. */
export class Snapshot {
  constructor(
    readonly db: Database,
    readonly layout: Layout,
    readonly release: Release | undefined,
    private readonly states = new Map<string, Promise<LoadedState>>(),
    private readonly checks = new FileChecks(),
  ) {}

  async state(table: string): Promise<TableState | undefined> {
    return (await this.load(table))?.state;
  }

  /** What keeps the table's state from being read from its log, even if the spare copy has it. */
  async logDamage(table: string): Promise<DamageError | undefined> {
    const loaded = await orDamage(this.load(table));
    return loaded instanceof DamageError ? loaded : loaded?.logDamage;
  }

  /** Reads all logs at once, where one by one would be slow. What goes wrong is met again by whoever needs the table. */
  async readLogs(): Promise<void> {
    await Promise.allSettled(Object.keys(this.release?.tables ?? {}).map((table) => this.state(table)));
  }

  rowCount(table: string): number {
    return this.release?.tables[table]?.rows ?? 0;
  }

  /** Throws unless these files of the table match their hashes. Call it before reading them. */
  check(table: string, files: readonly DataFile[]): Promise<void> {
    return this.checks.require(this.layout, table, files, false);
  }

  /** A query for the table's rows, once its files are checked. A large table's are not hashed again for each query. */
  async select(table: string): Promise<string> {
    const state = await this.state(table);
    if (!state) throw new Error(`The release has no table ${table}`);
    await this.checks.require(this.layout, table, state.files, true);
    return selectFiles(this.layout.table(table), state.columns, state.files);
  }

  /** The snapshot after a commit, which need not read again what is already known. */
  async advance(release: Release, written: ReadonlyMap<string, TableState>): Promise<Snapshot> {
    const next = new Snapshot(this.db, this.layout, release, new Map(this.states), this.checks);
    for (const [table, state] of written) next.states.set(table, Promise.resolve({ state }));
    await Promise.all([...written].map(([table, state]) => next.cacheState(table, state)));
    return next;
  }

  /** A remote log costs up to ten requests, so the state that it comes to is cached under the table's pin. */
  private cacheKey(table: string): unknown[] {
    const { version, digest, fingerprint, entry } = this.release?.tables[table] ?? {};
    return ["state", table, version, digest, fingerprint, entry];
  }

  private async cacheState(table: string, state: TableState): Promise<void> {
    await this.layout.store.cache?.set(this.cacheKey(table), Buffer.from(JSON.stringify(state)));
  }

  private async load(table: string): Promise<LoadedState | undefined> {
    const pin = this.release?.tables[table];
    if (!pin) return undefined;
    const loaded = this.states.get(table) ?? this.read(table, pin);
    this.states.set(table, loaded);
    return loaded.catch((error: unknown) => {
      // A reader may outlast an outage.
      if (!(error instanceof DamageError)) this.states.delete(table);
      throw error;
    });
  }

  private async read(table: string, pin: Pin): Promise<LoadedState> {
    const cached = pin.digest && (await this.layout.store.cache?.get(this.cacheKey(table)));
    if (cached) return { state: JSON.parse(String(cached)) };
    const found = await orDamage(readTableState(this.db, this.layout, table, pin.version));
    const isPinned = (state: TableState): boolean =>
      countRows(state.files) === pin.rows && (!pin.digest || pin.digest === digestOfState(state));
    if (!(found instanceof DamageError) && isPinned(found)) {
      await this.cacheState(table, found);
      return { state: found };
    }
    const logDamage =
      found instanceof DamageError ? found : new DamageError(this.layout.log(table), "does not match the release");
    const state = await spareState(this.layout, table, pin);
    if (!state) throw logDamage;
    return { state, logDamage };
  }
}
