import type { Logger } from "pino";
import { type OwnFile, ownFilesIn } from "../../bronze/files/own/own-file.js";
import type { Landing } from "../../bronze/landing/land.js";
import { type LedgerEntry, readLedger, selectCurrent } from "../../bronze/landing/ledger.js";
import type { Parcel } from "../../bronze/landing/parcel.js";
import type { DeliveryOptions, Intake } from "../../bronze/source.js";
import { BadDataError, LakeError, messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import type { Row } from "../../common/values.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { LakeWriter } from "../../lake/commit/writer.js";
import type { Database } from "../../lake/duckdb/database.js";
import { record } from "../../lake/ops-log.js";
import type { Release } from "../../lake/read/releases.js";
import type { TableName } from "../../schemas/declare/table.js";
import { isOutOfMemory } from "../build/build-errors.js";
import type { CheckResult } from "../build/checks.js";
import { type Pipeline, tablesByName } from "../define/pipeline.js";
import { completePipeline } from "../infer/complete-pipeline.js";
import { SparkEngine } from "../spark/engine.js";
import { mendAfter } from "../upkeep/rebuild.js";
import { explainFault } from "./explain-fault.js";
import { type Published, publishDraft, type Request } from "./publish.js";
import { logRelease } from "./summary.js";

export interface RunOptions {
  readonly settings: Settings;
  readonly pipeline: Pipeline;
  readonly command: string;
  readonly log: Logger;
  readonly signal?: AbortSignal;
  readonly force?: boolean;
  readonly acceptShrunk?: boolean;
  /** Nobody asked for this data by name, so a version that was rolled back stays rolled back. */
  readonly unattended?: boolean;
  /** The lake is for the fictional sample. Such a lake takes no other data, and no other lake takes the sample. */
  readonly sample?: boolean;
  /** The command brings a file of the user's own, which even the sample's lake takes. */
  readonly isOwnFile?: boolean;
  /** Remembered by the lake: where the pipeline's module is. */
  readonly pipelinePaths?: readonly string[];
}

/** One command's hold on the lake. Sources see it as their `Intake`. */
export class Run implements Intake {
  readonly log: Logger;
  readonly settings: Settings;
  readonly signal: AbortSignal;
  readonly force: boolean;
  readonly acceptShrunk: boolean;
  readonly spark?: SparkEngine;
  readonly errors: Error[] = [];
  readonly changedTables = new Set<string>();
  readonly drift: Row[] = [];
  rowsLanded = 0;
  /** The last release that this run published. */
  published: number | undefined;
  private ledger: readonly LedgerEntry[] = [];
  private completed: Pipeline | undefined;
  private ledgerRelease: number | undefined;

  constructor(
    readonly id: string,
    readonly writer: LakeWriter,
    private readonly options: RunOptions,
  ) {
    this.log = options.log;
    this.settings = options.settings;
    this.signal = options.signal ?? new AbortController().signal;
    this.force = options.force ?? false;
    this.acceptShrunk = options.acceptShrunk ?? false;
    this.spark = this.settings.spark && new SparkEngine(this.settings.spark, this.log, this.signal);
  }

  get db(): Database {
    return this.writer.db;
  }

  get pipeline(): Pipeline {
    return this.completed ?? this.options.pipeline;
  }

  /** Adds the lake's imported files to the pipeline, with one that is `arriving`, and infers what its tables leave out. */
  async complete(arriving?: OwnFile): Promise<void> {
    this.completed = await completePipeline(this.pipeline, this.writer.snapshot, {
      files: ownFilesIn(this.ledger, arriving),
      variables: this.pipeline.variables?.(this.settings) ?? {},
      isWriter: true,
    });
  }

  scratchPath(extension: string): string {
    return this.writer.scratch.path(extension);
  }

  statePath(name: string): string {
    return this.writer.layout.state(name);
  }

  loads(): readonly LedgerEntry[] {
    return this.ledger;
  }

  async select(table: TableName): Promise<string> {
    return selectCurrent(this.writer.snapshot, this.ledger)(table);
  }

  fail(error: unknown): void {
    const explained = explainFault(error);
    if (this.errors.some(({ message }) => message === explained.message)) return;
    this.errors.push(explained);
    this.log.error(explained.message);
    if (!(explained instanceof LakeError)) this.log.debug(explained.stack);
  }

  reportDrift(table: TableName, field: string, kind: string): void {
    if (this.drift.some((seen) => seen.table_name === table && seen.field === field && seen.kind === kind)) return;
    this.drift.push({ run_id: this.id, seen_at: new Date().toISOString(), table_name: table, field, kind });
    if (kind !== "new field") return;
    this.log.warn({ table, field }, `${table}: the source has a new field, ${field}. It is kept in Bronze.`);
  }

  async deliver(parcels: readonly Parcel[], options: DeliveryOptions = {}): Promise<ReadonlySet<string>> {
    const policy = { ...options, acceptShrunk: this.acceptShrunk, reinstate: !this.options.unattended || this.force };
    const failed = new Set<string>();
    // When a build fails, halving the delivery finds the bad groups and lets the others through.
    const attempt = async (groups: readonly string[]): Promise<void> => {
      try {
        await this.publish({ parcels: onlyGroups(parcels, new Set(groups)), policy });
      } catch (error) {
        if (!(error instanceof BadDataError)) throw error;
        if (groups.length === 1) {
          failed.add(String(groups[0]));
          return this.fail(new BadDataError(`${groups[0]}: ${error.message}`));
        }
        const half = Math.ceil(groups.length / 2);
        await attempt(groups.slice(0, half));
        await attempt(groups.slice(half));
      }
    };
    const groups = [...new Set(parcels.flatMap(({ loads }) => loads.map(({ group }) => group)))];
    if (groups.length === 0) return failed;
    await this.writer.snapshot.readLogs();
    await attempt(groups);
    return failed;
  }

  /** Builds the tables whose declarations changed since the last release. */
  async catchUp(): Promise<void> {
    if (this.writer.snapshot.release) await this.publish({});
  }

  /** Publishes one release, unless nothing would change. Damage and lack of memory each get one more try. */
  async publish(request: Request, { isSerial = false, isMended = false } = {}): Promise<void> {
    const { writer, pipeline, settings, log, signal, spark } = this;
    const checks: CheckResult[] = [];
    const shared = { pipeline, settings, log, signal, spark, checks, isSerial, tables: tablesByName(pipeline) };
    const variables = pipeline.variables?.(settings) ?? {};
    let published: Published;
    try {
      published = await writer
        .withDraft(async (draft) =>
          publishDraft(writer, { ...shared, variables, draft, ledger: await this.readLedger() }, request),
        )
        .finally(() => this.recordChecks(checks));
    } catch (error) {
      if (!isSerial && isOutOfMemory(error)) return this.publish(request, { isSerial: true, isMended });
      if (isMended || request.repair || !(await mendAfter(this, error))) throw error;
      return this.publish(request, { isSerial, isMended: true });
    }
    await this.noteRelease(published.release);
    logRelease(log, published, checks);
    this.noteLanding(published.landing, request);
  }

  private noteLanding({ stored, held }: Landing, { policy }: Request): void {
    this.rowsLanded += stored.reduce((sum, load) => sum + load.row_count, 0);
    for (const { table, load, loss } of held) {
      this.fail(
        new LakeError(
          `${load.group}: ${table} came back with ${loss}. ${policy?.holdWholeGroup ? "The whole import" : "It"} is kept in Bronze but does not replace the current version. ` +
            "If it is right, repeat the command with --accept-shrunk.",
        ),
      );
    }
  }

  /** Publishes exactly what `edit` stages. */
  async transact(edit: (draft: Draft) => Promise<void>): Promise<void> {
    await this.noteRelease(await this.writer.transact((draft) => this.readLedger().then(() => edit(draft))));
  }

  async readLedger(): Promise<readonly LedgerEntry[]> {
    const { snapshot } = this.writer;
    if (this.ledgerRelease !== snapshot.release?.release) {
      this.ledger = await snapshot.db.threads.withoutSwitching(() => readLedger(snapshot));
      this.ledgerRelease = snapshot.release?.release;
    }
    return this.ledger;
  }

  private async noteRelease(release: Release | undefined): Promise<void> {
    if (!release) return;
    this.published = release.release;
    for (const table of release.changed) this.changedTables.add(table);
    await this.readLedger();
  }

  private async recordChecks(checks: readonly CheckResult[]): Promise<void> {
    const stamp = { run_id: this.id, checked_at: new Date().toISOString() };
    await record(
      this.writer.layout,
      "checks",
      checks.map(({ examples: _, ...result }) => ({ ...stamp, ...result })),
    ).catch((error: unknown) => this.log.warn(`Could not record the checks: ${messageOf(error)}`));
  }
}

function onlyGroups(parcels: readonly Parcel[], groups: ReadonlySet<string>): Parcel[] {
  return parcels
    .map((parcel) => ({ ...parcel, loads: parcel.loads.filter(({ group }) => groups.has(group)) }))
    .filter(({ loads }) => loads.length > 0);
}
