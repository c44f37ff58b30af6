import { readTableState } from "../delta/read-log.js";
import { selectFiles, type TableState } from "../delta/table-state.js";
import type { Database } from "../duckdb/database.js";
import type { Layout } from "../store/layout.js";
import type { Release } from "./releases.js";

/** The lake as one release pins it. Each table's log is read when it is first needed. */
export class Snapshot {
  constructor(
    readonly db: Database,
    readonly layout: Layout,
    readonly release: Release | undefined,
    private readonly states = new Map<string, Promise<TableState>>(),
  ) {}

  async state(table: string): Promise<TableState | undefined> {
    const pin = this.release?.tables[table];
    if (!pin) return undefined;
    const state = this.states.get(table) ?? readTableState(this.db, this.layout, table, pin.version);
    this.states.set(table, state);
    return state;
  }

  rowCount(table: string): number {
    return this.release?.tables[table]?.rows ?? 0;
  }

  async select(table: string): Promise<string> {
    const state = await this.state(table);
    if (!state) throw new Error(`The release has no table ${table}`);
    return selectFiles(this.layout.table(table), state.columns, state.files);
  }

  /** The snapshot after a commit, which need not read again what is already known. */
  advance(release: Release, written: ReadonlyMap<string, TableState>): Snapshot {
    const states = new Map(this.states);
    for (const [table, state] of written) {
      const files = state.files.map(({ stagedAt: _, ...file }) => file);
      states.set(table, Promise.resolve({ ...state, files }));
    }
    return new Snapshot(this.db, this.layout, release, states);
  }
}
