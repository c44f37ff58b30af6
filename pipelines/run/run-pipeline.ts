import { pino } from "pino";
import type { ReadOptions } from "../../bronze/files/read-options.js";
import { UsageError } from "../../common/errors.js";
import { type Environment, readSettings } from "../../common/settings.js";
import { Layout } from "../../lake/store/layout.js";
import { readManifest } from "../../lake/store/manifest.js";
import { isPipeline } from "../define/define-pipeline.js";
import type { Pipeline } from "../define/pipeline.js";
import { importOwnFile, OWN_FILE_RUN } from "./import-own-file.js";
import { importTarget, pollSources } from "./poll.js";
import { type RunOutcome, type RunResult, withRun } from "./with-run.js";

export interface RunPipelineOptions {
  /** The lake. `F1LAKE_DIR` or `./data` by default. */
  readonly dir?: string;
  /** Does what `f1lake import` does with this file, folder or `kaggle:owner/slug`, instead of what `f1lake run` does. */
  readonly import?: string;
  /** With `import`: makes the file a table of this name, as `--as` does. */
  readonly as?: string;
  readonly read?: ReadOptions;
  readonly acceptShrunk?: boolean;
  /** Settings, over those of the environment. Only warnings and errors are logged unless F1LAKE_LOG_LEVEL says otherwise. */
  readonly env?: Environment;
  readonly signal?: AbortSignal;
}

/** Stands for a path, so that the command line asks for one rather than drop the tables that it does not know. */
const NO_PATH = "that a program passed in";

/** The same JSON lines as the command line writes under cron. */
const LOG_FORMAT = {
  base: undefined,
  timestamp: pino.stdTimeFunctions.isoTime,
  formatters: { level: (label: string): object => ({ level: label }) },
};

/** Runs a pipeline once. Failures of sources and checks come back in the result; a lake that cannot be opened throws. */
export async function runPipeline(pipeline: Pipeline, options: RunPipelineOptions = {}): Promise<RunResult> {
  if (!isPipeline(pipeline)) throw new UsageError("runPipeline takes a pipeline first. Make one with definePipeline.");
  const { dir, import: target, as: name, read, acceptShrunk, signal } = options;
  if (name !== undefined && target === undefined)
    throw new UsageError("`as` names a file's table. Give the file as `import`.");
  const settings = readSettings({
    F1LAKE_LOG_LEVEL: "warn",
    ...process.env,
    ...options.env,
    ...(dir && { F1LAKE_DIR: dir }),
  });
  const remembered = (await readManifest(new Layout(settings.dir, settings.env)))?.pipeline_paths ?? [];
  const pipelinePaths = pipeline.isBuiltIn ? [] : remembered.length > 0 ? remembered : [NO_PATH];
  const log = pino({ ...LOG_FORMAT, level: settings.logLevel }, process.stderr);
  const common = { settings, pipeline, pipelinePaths, log, signal, acceptShrunk };
  const start = (): Promise<RunOutcome> => {
    if (target === undefined) return withRun({ ...common, command: "run", unattended: true }, pollSources);
    if (name === undefined) return withRun({ ...common, command: "import" }, (run) => importTarget(run, target, read));
    const file = { path: target, name, read, tell: (line: string) => log.info(line) };
    return withRun({ ...common, ...OWN_FILE_RUN }, (run) => importOwnFile(run, file));
  };
  const { isRoutine: _, ...result } = await start();
  return result;
}
