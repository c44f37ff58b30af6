import type { Logger } from "pino";
import { type OwnFile, ownFilesIn } from "../../bronze/files/own/own-file.js";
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
import type { CheckResult } from "../build/audit.js";
import { SqlFileError } from "../build/build-faults.js";
import type { Engine } from "../build/context.js";
import { type Request, type Revised, revise } from "../build/revise.js";
import { settingAside } from "../define/graph.js";
import type { Pipeline } from "../define/pipeline.js";
import { completePipeline } from "../infer/complete-pipeline.js";
import { SparkEngine } from "../spark/engine.js";
import { mendAfter, type Prepare } from "../upkeep/rebuild.js";
import { explainFault } from "./explain-fault.js";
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
  readonly engine?: Engine;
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
    this.engine = this.settings.spark && new SparkEngine(this.settings.spark, this.log, this.signal);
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

  /** Rebuilds the tables whose declarations changed since the last release. A SQL file that fails holds back no new data. */
  async catchUp(): Promise<void> {
    if (!this.writer.snapshot.release) return;
    await this.publish({}).catch((error: unknown) => {
      if (!(error instanceof SqlFileError)) throw error;
      this.fail(error);
      this.completed = settingAside(this.pipeline, error.table);
      return this.catchUp();
    });
  }

  /** Builds, audits and publishes one release, unless nothing would change. `prepare` may edit the draft first. */
  async publish(request: Request, prepare?: Prepare): Promise<void> {
    try {
      await this.publishOnce(request, prepare);
    } catch (error) {
      if (prepare || !(await mendAfter(this, error))) throw error;
      await this.publishOnce(request);
    }
  }

  private async publishOnce(request: Request, prepare?: Prepare): Promise<void> {
    const { pipeline, settings, log, engine } = this;
    const checks: CheckResult[] = [];
    const reviser = { pipeline, log, checks, engine, variables: pipeline.variables?.(settings) ?? {} };
    let revised: Revised | undefined;
    const release = await this.transact(async (draft) => {
      revised = await revise(reviser, draft, (await prepare?.(draft)) ?? this.ledger, request);
    }).finally(() => this.recordChecks(checks));
    if (!revised) return;
    if (release) logRelease(log, release, revised, checks);
    this.rowsLanded += revised.landing.stored.reduce((sum, load) => sum + load.row_count, 0);
    for (const { table, load, loss } of revised.landing.held) {
      this.fail(
        new LakeError(
          `${load.group}: ${table} came back with ${loss}. ${request.policy?.holdWholeGroup ? "The whole import" : "It"} is kept in Bronze but does not replace the current version. ` +
            "If it is right, repeat the command with --accept-shrunk.",
        ),
      );
    }
  }

  /** Publishes exactly what `edit` stages. Returns the release, if there is a new one. */
  async transact(edit: (draft: Draft) => Promise<void>): Promise<Release | undefined> {
    const isNew = await this.writer.transact(async (draft) => {
      await this.readLedger();
      await edit(draft);
    });
    const { release } = this.writer.snapshot;
    if (!isNew || !release) return undefined;
    this.published = release.release;
    for (const table of release.changed) this.changedTables.add(table);
    await this.readLedger();
    return release;
  }

  async readLedger(): Promise<void> {
    const { snapshot } = this.writer;
    if (this.ledgerRelease === snapshot.release?.release) return;
    this.ledger = await snapshot.db.threads.asTheyAre(() => readLedger(snapshot));
    this.ledgerRelease = snapshot.release?.release;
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
