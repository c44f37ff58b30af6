import { stat } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { ownFilesIn } from "../../bronze/files/own/own-file.js";
import { readLedger } from "../../bronze/landing/ledger.js";
import { LakeError, messageOf, UsageError } from "../../common/errors.js";
import { isBucket } from "../../common/location.js";
import type { Settings } from "../../common/settings.js";
import { Database } from "../../lake/duckdb/database.js";
import { latestRelease, tablesOf } from "../../lake/read/releases.js";
import { Snapshot } from "../../lake/read/snapshot.js";
import { unlessDamaged } from "../../lake/store/damage.js";
import { exists, ifPresent } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import { readManifest } from "../../lake/store/manifest.js";
import { allTablesOf, type Pipeline, sqlErrorsOf } from "../../pipelines/define/pipeline.js";
import { readSqlFolder, SQL_FILE, sqlFilesIn } from "../../pipelines/define/sql-folder.js";
import { completePipeline, isIncomplete } from "../../pipelines/infer/complete-pipeline.js";
import { warn } from "../flags/command.js";

const BUILT_IN = "formula1";
const ENTRY_FILES = ["pipeline", "index"].flatMap((name) =>
  ["ts", "mts", "js", "mjs"].map((type) => `${name}.${type}`),
);

export interface LoadedPipeline {
  readonly pipeline: Pipeline;
  /** For the lake to remember. Empty for the built-in pipeline. */
  readonly pipelinePaths: readonly string[];
}

/** For a command that reads: the pipeline with the lake's imported files, and with all that its tables leave out. */
export async function loadPipeline(settings: Settings): Promise<LoadedPipeline> {
  const { pipeline: declared, pipelinePaths } = await loadDeclarations(settings);
  const layout = new Layout(settings.dir);
  // Damage is for the command to report, which `verify` does in full.
  const release = await unlessDamaged(latestRelease(layout));
  const known = new Set<string>(allTablesOf(declared).map(({ name }) => name));
  const mayHaveFiles = tablesOf(release).some((name) => name.startsWith("bronze.") && !known.has(name));
  let pipeline = declared;
  if (mayHaveFiles || declared.tables.some(isIncomplete)) {
    const snapshot = new Snapshot(await Database.open(), layout, release);
    const ledger = (mayHaveFiles && (await unlessDamaged(readLedger(snapshot)))) || [];
    const completion = { files: ownFilesIn(ledger), variables: declared.variables?.(settings) ?? {} };
    pipeline = await completePipeline(declared, snapshot, completion).finally(() => snapshot.db.close());
    await layout.store.close();
  }
  for (const error of sqlErrorsOf(pipeline)) warn(error);
  return { pipeline, pipelinePaths };
}

/** The pipeline that the settings name, else the one the lake remembers, else Formula 1. A run completes it. */
export async function loadDeclarations(settings: Settings): Promise<LoadedPipeline> {
  const path =
    settings.pipeline === undefined ? await rememberedPath(settings.dir) : await givenPath(settings.pipeline);
  if (!path) return { pipeline: await builtIn(), pipelinePaths: [] };
  const pipeline = (await isFolder(path)) ? await readSqlFolder(path, await builtIn()) : await importPipeline(path);
  return { pipeline, pipelinePaths: [path, relative(baseOf(settings.dir), path)] };
}

/** What a remembered path is relative to. No path leads from a bucket, so there it is the current folder. */
function baseOf(dir: string): string {
  return isBucket(dir) ? process.cwd() : dir;
}

async function builtIn(): Promise<Pipeline> {
  return (await import("../../pipelines/formula1/index.js")).formula1;
}

async function givenPath(given: string): Promise<string | undefined> {
  if (given === BUILT_IN) return undefined;
  const path = resolve(given);
  const found = await pipelineAt(path);
  if (found && SQL_FILE.test(found) && !(await isFolder(found))) {
    throw new UsageError(`${path} is one table, not a pipeline. Name its folder: --pipeline ${dirname(given)}.`);
  }
  if (found) return found;
  throw new UsageError(
    `There is no pipeline at ${path}. Name a module, or a folder that holds .sql files, pipeline.ts or pipeline.js. \`f1lake init\` writes one.`,
  );
}

async function rememberedPath(dir: string): Promise<string | undefined> {
  const { pipeline = BUILT_IN, pipeline_paths: paths = [] } = (await readManifest(new Layout(dir))) ?? {};
  if (paths.length === 0 && pipeline === BUILT_IN) return undefined;
  // The relative path comes first, so that a project copied with its lake uses its own copy of the module.
  // A module inside the lake is passed over: it came with the data, and looking at data must not run code.
  const candidates = paths.toReversed().map((path) => resolve(baseOf(dir), path));
  const outside = candidates.filter((each) => !(each + sep).startsWith(dir + sep));
  for (const path of outside) {
    const found = await pipelineAt(path);
    if (found) return found;
  }
  // A folder whose last file was deleted is still the pipeline.
  if (paths[0] && outside.includes(paths[0]) && (await isFolder(paths[0]))) return paths[0];
  throw new UsageError(
    `This lake was built with the pipeline ${paths[0] ?? `"${pipeline}"`}, which cannot be found outside the lake. Say where it is with --pipeline` +
      (pipeline === BUILT_IN ? ", or give up its tables with --pipeline formula1." : "."),
  );
}

/** A module, or a folder that has SQL files and no module. */
async function pipelineAt(path: string): Promise<string | undefined> {
  if (!(await isFolder(path))) return firstPresent([path]);
  return (await moduleIn(path)) ?? (sqlFilesIn(path).length > 0 ? path : undefined);
}

export function moduleIn(folder: string): Promise<string | undefined> {
  return firstPresent(ENTRY_FILES.map((name) => join(folder, name)));
}

async function isFolder(path: string): Promise<boolean> {
  return (await ifPresent(stat(path)))?.isDirectory() ?? false;
}

async function firstPresent(paths: readonly string[]): Promise<string | undefined> {
  for (const path of paths) if (await exists(path)) return path;
  return undefined;
}

async function importPipeline(path: string): Promise<Pipeline> {
  const { createJiti } = await import("jiti");
  const { isPipeline } = await import("../../pipelines/define/define-pipeline.js");
  // `import "f1lake"` gets this very program, so the module works wherever it is, with nothing installed beside it.
  const jiti = createJiti(fileURLToPath(import.meta.url), {
    fsCache: false,
    virtualModules: { f1lake: await import("../../index.js") },
  });
  const loaded = await jiti.import(path, { default: true }).catch((error: unknown) => {
    if (error instanceof LakeError) throw error;
    const cause = messageOf(error)
      .split("\nRequire stack")[0]
      ?.replace(/\s+/g, " ")
      .replace(/[. ]+$/, "");
    throw new UsageError(`The pipeline ${path} failed to load: ${cause}${placeOf(error, path)}. Correct the module.`);
  });
  if (isPipeline(loaded)) return loaded;
  throw new UsageError(`${path} exports no pipeline. End it with: export default definePipeline({ ... }).`);
}

/** The innermost line of the user's own code that the error passed through. */
function placeOf(error: unknown, path: string): string {
  const frames = error instanceof Error ? (error.stack ?? "").split(/\n\s+at /).slice(1) : [];
  const folder = dirname(path) + sep;
  const frame = frames.find((each) => each.includes(folder) && !each.includes("node_modules"));
  const place = frame && /^(.+):(\d+):\d+/.exec(frame.slice(frame.indexOf(folder) + folder.length));
  return place ? ` (${place[1]}, line ${place[2]})` : "";
}
