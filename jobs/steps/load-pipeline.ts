import { stat } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { LakeError, messageOf, UsageError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { exists, ifPresent } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import { readManifest } from "../../lake/store/manifest.js";
import type { Pipeline } from "../../pipelines/define/pipeline.js";

const BUILT_IN = "formula1";
const ENTRY_FILES = ["pipeline", "index"].flatMap((name) =>
  ["ts", "mts", "js", "mjs"].map((type) => `${name}.${type}`),
);

export interface LoadedPipeline {
  readonly pipeline: Pipeline;
  /** For the lake to remember. Empty for the built-in pipeline. */
  readonly pipelinePaths: readonly string[];
}

/** The pipeline that the settings name, else the one the lake remembers, else Formula 1. */
export async function loadPipeline(settings: Settings): Promise<LoadedPipeline> {
  const path =
    settings.pipeline === undefined ? await rememberedPath(settings.dir) : await givenPath(settings.pipeline);
  if (!path) return { pipeline: (await import("../../pipelines/formula1/index.js")).formula1, pipelinePaths: [] };
  return { pipeline: await importPipeline(path), pipelinePaths: [path, relative(settings.dir, path)] };
}

async function givenPath(given: string): Promise<string | undefined> {
  if (given === BUILT_IN) return undefined;
  const path = resolve(given);
  const isFolder = (await ifPresent(stat(path)))?.isDirectory();
  const found = await firstPresent(isFolder ? ENTRY_FILES.map((name) => join(path, name)) : [path]);
  if (found) return found;
  throw new UsageError(
    `There is no pipeline at ${path}. Name a module, or a folder that holds pipeline.ts or pipeline.js.`,
  );
}

async function rememberedPath(dir: string): Promise<string | undefined> {
  const { pipeline = BUILT_IN, pipeline_paths: paths = [] } = (await readManifest(new Layout(dir))) ?? {};
  if (paths.length === 0 && pipeline === BUILT_IN) return undefined;
  // The relative path comes first, so that a project copied with its lake uses its own copy of the module.
  // A module inside the lake is passed over: it came with the data, and looking at data must not run code.
  const candidates = paths.toReversed().map((path) => resolve(dir, path));
  const found = await firstPresent(candidates.filter((path) => !path.startsWith(dir + sep)));
  if (found) return found;
  throw new UsageError(
    `This lake was built with the pipeline ${paths[0] ?? `"${pipeline}"`}, which cannot be found outside the lake. Say where it is with --pipeline.`,
  );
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
