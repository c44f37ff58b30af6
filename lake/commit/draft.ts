import { randomUUID } from "node:crypto";
import { countRows, type DataFile, selectFiles, type TableState } from "../delta/table-state.js";
import type { Database } from "../duckdb/database.js";
import type { GivenUp, Pin, Staleness } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import type { Layout } from "../store/layout.js";
import type { Staging } from "../store/staging.js";

export interface Revision extends Pick<Pin, "fingerprint" | "retired"> {
  readonly state: TableState;
}

/** The next release while it is being built: a snapshot plus staged changes that no reader can see. */
export class Draft {
  readonly revisions = new Map<string, Revision>();
  /** Tables whose log cannot be read, and which this draft therefore writes afresh. */
  readonly restarted = new Set<string>();
  /** Tables that this draft rids of damaged files, which only earlier releases then need. */
  readonly mended = new Set<string>();
  readonly stale: Map<string, Staleness>;
  private readonly losses = new Map<string, GivenUp>();

  constructor(
    readonly base: Snapshot,
    readonly staging: Staging,
  ) {
    this.stale = new Map(Object.entries(base.release?.stale ?? {}));
  }

  get db(): Database {
    return this.base.db;
  }

  get layout(): Layout {
    return this.base.layout;
  }

  async state(table: string): Promise<TableState | undefined> {
    return this.revisions.get(table)?.state ?? this.published(table);
  }

  async published(table: string): Promise<TableState | undefined> {
    return this.restarted.has(table) ? undefined : this.base.state(table);
  }

  rowCount(table: string): number {
    const revision = this.revisions.get(table);
    return revision ? countRows(revision.state.files) : (this.pin(table)?.rows ?? 0);
  }

  fingerprint(table: string): string | undefined {
    return (this.revisions.get(table) ?? this.pin(table))?.fingerprint;
  }

  private pin(table: string): Pin | undefined {
    return this.restarted.has(table) ? undefined : this.base.release?.tables[table];
  }

  givenUp(table: string): GivenUp {
    return this.losses.get(table) ?? this.base.release?.tables[table]?.given_up ?? { files: [], loads: [] };
  }

  /** Takes effect with the table's next `put`. */
  setGivenUp(table: string, givenUp: GivenUp): void {
    this.losses.set(table, givenUp);
  }

  /** Throws unless these files of the table match their hashes. Call it before reading them. */
  check(table: string, files: readonly DataFile[]): Promise<void> {
    return this.base.check(table, files);
  }

  /** A query for the table's rows, or for those of some of its files, which are checked first. */
  async select(table: string, files?: readonly DataFile[]): Promise<string> {
    const state = await this.state(table);
    if (!state) throw new Error(`The draft has no table ${table}`);
    await this.check(table, files ?? state.files);
    return selectFiles(this.layout.table(table), state.columns, files ?? state.files);
  }

  async put(table: string, next: Omit<TableState, "id">, marks: Omit<Revision, "state"> = {}): Promise<void> {
    const fingerprint = this.fingerprint(table);
    const id = (this.revisions.get(table)?.state ?? (await this.published(table)))?.id ?? randomUUID();
    const { description, columns, files } = next;
    this.revisions.set(table, { fingerprint, ...marks, state: { id, description, columns, files } });
  }
}
