import type { Logger } from "pino";
import type { Settings } from "../common/settings.js";
import type { Draft } from "../lake/commit/draft.js";
import type { Database } from "../lake/duckdb/database.js";
import type { Snapshot } from "../lake/read/snapshot.js";
import type { TableName, TableShape } from "../schemas/declare/table.js";
import type { ReadOptions } from "./files/read-options.js";
import type { LedgerEntry } from "./landing/ledger.js";
import type { Parcel } from "./landing/parcel.js";

export interface DeliveryOptions {
  /** The parcels only make sense together, so when one reply has shrunk its whole group is held back. */
  readonly holdWholeGroup?: boolean;
  /** Has the last word on the ledger once the parcels have landed, to set aside the loads that no longer fit them. */
  fitKept?(draft: Draft, before: readonly LedgerEntry[], after: readonly LedgerEntry[]): Promise<LedgerEntry[]>;
}

/** What a source may use during a run. */
export interface Intake {
  readonly db: Database;
  readonly log: Logger;
  readonly settings: Settings;
  /** Aborted when the run should stop at the next safe point. */
  readonly signal: AbortSignal;
  /** `--force`: fetch again what the lake already has. */
  readonly force: boolean;
  /** `--accept-shrunk`: fetch again what is held back, and take it. */
  readonly acceptShrunk: boolean;
  /** A new path in this run's scratch folder, which is on the lake's disk and is removed afterwards. */
  scratchPath(extension: string): string;
  /** A path inside the lake that outlives the run, for a source's own bookkeeping. */
  statePath(name: string): string;
  /** Every load in the lake, oldest first. */
  loads(): readonly LedgerEntry[];
  /** A query for the current rows of a table in the lake. */
  select(table: TableName): Promise<string>;
  /**
   * Lands the parcels, rebuilds what depends on them, audits it and publishes a release, if anything changed.
   * Returns the groups that failed their checks; those are already reported, and the others are published.
   */
  deliver(parcels: readonly Parcel[], options?: DeliveryOptions): Promise<ReadonlySet<string>>;
  /** Records a failure that should decide the exit code without stopping the run. */
  fail(error: unknown): void;
  /** Records that a source has a field nobody declared, or no longer fits its contract. */
  reportDrift(table: TableName, field: string, kind: "new field" | "missing field" | "changed type"): void;
}

/** `Choice` is what the command's flags say. */
export interface Backfill<Choice = object> {
  fetch(intake: Intake, choice: Choice): Promise<void>;
  /** A sentence on what `fetch` would need. It takes no lock and stores nothing. */
  estimate(snapshot: Snapshot, settings: Settings, log: Logger, choice: Choice): Promise<string>;
}

/** Something that has taken place, and that the lake lacks in whole or in part. */
export interface Gap {
  readonly what: string;
  /** The day on which it took place, as YYYY-MM-DD. */
  readonly date: string;
  readonly lacks: string;
  /** What to do about it. Gaps are grouped by this, so it names none of them. */
  readonly remedy: string;
  /** Fetching should have closed it, rather than the source having nothing. */
  readonly is_overdue: boolean;
}

export interface SourceHealth {
  /** The newest thing that the lake has from the source, in words. */
  readonly newest?: string;
  /** Oldest first. */
  readonly gaps: readonly Gap[];
}

export interface Source {
  readonly name: string;
  /** The Bronze tables it fills. */
  readonly tables: readonly TableShape[];
  /** Its folders under `statePath`, whose old files `vacuum` deletes. */
  readonly leftovers?: readonly string[];
  /** `f1lake run`: delivers whatever is new. An error here is recorded and does not hold back other sources. */
  poll?(intake: Intake): Promise<void>;
  /** What it fetches depends on what the other sources have delivered, so `run` polls it after them. */
  readonly pollsLast?: boolean;
  /** `f1lake backfill`, which uses the first source that offers one. */
  backfill?(): Promise<Backfill>;
  /** For `f1lake status`. It reads the lake only. */
  health?(snapshot: Snapshot, ledger: readonly LedgerEntry[]): Promise<SourceHealth>;
  /** `f1lake import TARGET`. Resolves to false when the target holds nothing for this source. */
  import?(intake: Intake, target: string, options?: ReadOptions): Promise<boolean>;
}
