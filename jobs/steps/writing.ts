import type { Settings } from "../../common/settings.js";
import { counted } from "../../common/wording.js";
import { noLake } from "../../lake/read/reader.js";
import { latestRelease } from "../../lake/read/releases.js";
import { Layout } from "../../lake/store/layout.js";
import { readManifest } from "../../lake/store/manifest.js";
import type { Run, RunOptions } from "../../pipelines/run/run.js";
import { type RunOutcome, withRun } from "../../pipelines/run/with-run.js";
import { print } from "../flags/command.js";
import { createLogger } from "../output/logger.js";
import { loadDeclarations } from "./load-pipeline.js";

export type WritingOptions = Pick<RunOptions, "command"> & Partial<Omit<RunOptions, "settings">>;

/** Does `work` as the lake's writer, with the lake's pipeline, and sets the exit code from how it went. */
export async function writing(
  settings: Settings,
  options: WritingOptions,
  work: (run: Run) => Promise<void>,
): Promise<RunOutcome> {
  const log = options.log ?? createLogger(settings.logLevel);
  const loaded = options.pipeline ? { pipeline: options.pipeline } : await loadDeclarations(settings);
  const result = await withRun({ ...loaded, ...options, settings, log }, work);
  process.exitCode = result.exitCode;
  return result;
}

export function printOutcome({ release, rowsLanded, changedTables, errors }: RunOutcome): void {
  const trouble = errors.length > 0 ? ` ${counted(errors.length, "error")}; see the log.` : "";
  if (release !== undefined) {
    print(
      `Release ${release}: ${counted(rowsLanded, "new row")} in Bronze, ${counted(changedTables.length, "table")} changed.${trouble}`,
    );
  } else if (!trouble) {
    print("Nothing new: the lake is unchanged.");
  }
}

/** For commands that work on a lake, and must not make one in a mistyped folder. */
export async function requireLake(settings: Settings): Promise<Settings> {
  const layout = new Layout(settings.dir);
  const hasData =
    (await readManifest(layout)) && ((await latestRelease(layout)) || (await layout.committer.isPending(0)));
  if (!hasData) throw noLake(settings.dir);
  return settings;
}
