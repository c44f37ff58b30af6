import { randomUUID } from "node:crypto";
import { EXIT, LakeError, messageOf, RoutinePause, UsageError } from "../../common/errors.js";
import { LakeWriter, type WriterOptions } from "../../lake/commit/writer.js";
import { record } from "../../lake/ops-log.js";
import type { Manifest } from "../../lake/store/manifest.js";
import { describeMoves } from "../define/give-way.js";
import { validateGraph } from "../define/graph.js";
import { allTablesOf, sqlErrorsOf } from "../define/pipeline.js";
import { Run, type RunOptions } from "./run.js";

const BUILDS_NOTHING = ["rollback", "vacuum"];
const JUDGES_FILES = ["rebuild", "rollback", "vacuum"];

export interface RunResult {
  readonly runId: string;
  readonly exitCode: number;
  /** The last release that the run published. Absent when nothing changed. */
  readonly release?: number;
  readonly rowsLanded: number;
  readonly changedTables: readonly string[];
  readonly errors: readonly string[];
}

export interface RunOutcome extends RunResult {
  /** Every error is a routine pause. */
  readonly isRoutine: boolean;
}

/**
 * Takes the lock, does `work`, refreshes the catalog and records the run. What goes wrong inside is logged and
 * returned, not thrown; only a lake that cannot be opened throws.
 */
export async function withRun(options: RunOptions, work: (run: Run) => Promise<void>): Promise<RunOutcome> {
  const { settings, command, log } = options;
  validateGraph(options.pipeline);
  for (const group of options.pipeline.settings ?? []) group.read(settings.env);
  const author = { run_id: randomUUID(), command };
  const started = { ...author, started_at: new Date().toISOString() };
  const writer = await LakeWriter.open(settings.dir, {
    author,
    log,
    memory: settings.memory,
    env: settings.env,
    ignoresCache: JUDGES_FILES.includes(command),
    claim: claimFor(options),
  });
  const run = new Run(author.run_id, writer, options);
  const unrecorded = (error: unknown): void => log.warn(`Could not record the run: ${messageOf(error)}`);
  try {
    if (writer.recovered) log.info("Finished the commit that an interrupted run left");
    await record(writer.layout, "runs", [{ ...started, status: "unfinished" }]).catch(unrecorded);
    await run
      .readLedger()
      .then(() => run.complete())
      .then(() => work(run))
      .catch((error: unknown) => run.fail(error));
    if (!BUILDS_NOTHING.includes(command)) reportOwnTables(run);
    await record(writer.layout, "drift", run.drift).catch(unrecorded);
    await writer.refreshCatalog().catch((error: unknown) => {
      log.warn(`f1.duckdb still shows an earlier release, and the next run will try again: ${messageOf(error)}`);
    });
    const result = resultOf(run);
    const finished = {
      finished_at: new Date().toISOString(),
      status: result.exitCode === EXIT.done ? "ok" : result.exitCode === EXIT.tryLater ? "try later" : "failed",
      release: result.release ?? null,
      rows_landed: result.rowsLanded,
      tables_changed: result.changedTables.length,
      errors: [...result.errors],
    };
    await record(writer.layout, "runs", [{ ...started, ...finished }]).catch(unrecorded);
    return result;
  } finally {
    await run.spark?.close();
    await writer.close();
  }
}

/** Every run tells of the user's tables that need mending, also one that did not try them again. */
function reportOwnTables(run: Run): void {
  for (const move of describeMoves(allTablesOf(run.pipeline))) run.log.warn(move);
  for (const error of sqlErrorsOf(run.pipeline)) run.fail(new UsageError(error));
  for (const [table, { reason, attempt }] of Object.entries(run.writer.snapshot.release?.stale ?? {})) {
    if (attempt) run.fail(new LakeError(`${reason} Until then ${table} and what reads it are not updated.`));
  }
}

/** A real failure outranks "try later", since waiting will not cure it. */
function resultOf(run: Run): RunOutcome {
  const codes = run.errors.map((error) => (error instanceof LakeError ? error.exitCode : EXIT.failed));
  return {
    runId: run.id,
    exitCode: codes.length > 0 ? Math.min(...codes) : EXIT.done,
    release: run.published,
    rowsLanded: run.rowsLanded,
    changedTables: [...run.changedTables],
    errors: run.errors.map(({ message }) => message),
    isRoutine: run.errors.every((error) => error instanceof RoutinePause),
  };
}

function claimFor(options: RunOptions): WriterOptions["claim"] {
  const { pipeline, pipelinePaths, sample, command, isOwnFile } = options;
  const { dir } = options.settings;
  return (existing: Manifest | undefined) => {
    if (existing && existing.pipeline !== pipeline.name) {
      throw new UsageError(
        `The lake at ${dir} belongs to the pipeline "${existing.pipeline}", not "${pipeline.name}". Choose another folder with --dir.`,
      );
    }
    if (existing && sample && !existing.sample) {
      throw new UsageError(
        `The lake at ${dir} holds real data, so the fictional sample stays out. Choose another folder with --dir.`,
      );
    }
    if (existing?.sample && !sample && !isOwnFile && ["run", "backfill", "import"].includes(command)) {
      throw new UsageError(
        `The lake at ${dir} holds the fictional sample, so real data stays out. Choose another folder with --dir.`,
      );
    }
    return {
      pipeline: pipeline.name,
      ...(pipelinePaths && { pipeline_paths: [...pipelinePaths] }),
      ...(pipeline.nameColumns && { name_columns: [...pipeline.nameColumns] }),
      ...(sample && { sample }),
    };
  };
}
