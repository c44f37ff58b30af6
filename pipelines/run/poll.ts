import { existsSync } from "node:fs";
import type { ReadOptions } from "../../bronze/files/read-options.js";
import type { Source } from "../../bronze/source.js";
import { UsageError } from "../../common/errors.js";
import type { Run } from "./run.js";

/** The scheduled job: every source delivers what is new, and none holds back another. */
export async function pollSources(run: Run): Promise<void> {
  await run.catchUp();
  const isLast = ({ pollsLast }: Source): number => Number(pollsLast ?? false);
  for (const source of run.pipeline.sources.toSorted((a, b) => isLast(a) - isLast(b))) {
    run.signal.throwIfAborted();
    await source.poll?.(run).catch((error: unknown) => run.fail(error));
  }
}

/** Offers a file, folder or data set to every source. A source's own name is for that source alone. */
export async function importTarget(run: Run, target: string, options?: ReadOptions): Promise<void> {
  await run.catchUp();
  const { sources } = run.pipeline;
  const named = sources.filter((source) => source.import && source.name === target && !existsSync(target));
  let taken = false;
  for (const source of named.length > 0 ? named : sources)
    taken = (await source.import?.(run, target, options)) || taken;
  if (!taken) {
    throw new UsageError(
      `${target} holds nothing that the pipeline "${run.pipeline.name}" reads. Check the path and --pipeline, or make it a table of your own with --as NAME.`,
    );
  }
}
