import { plainName } from "../../bronze/files/names.js";
import { isOwnLoad } from "../../bronze/files/own/own-file.js";
import type { ReadOptions } from "../../bronze/files/read-options.js";
import type { Source } from "../../bronze/source.js";
import { UsageError } from "../../common/errors.js";
import { OPS_TABLE_NAMES } from "../../lake/ops-log.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";
import { allTablesOf } from "../define/pipeline.js";
import type { Run, RunOptions } from "./run.js";

/** The scheduled job: every source delivers what is new, and none holds back another. */
export async function pollSources(run: Run): Promise<void> {
  await run.catchUp();
  const isLast = ({ pollsLast }: Source): number => Number(pollsLast ?? false);
  for (const source of run.pipeline.sources.toSorted((a, b) => isLast(a) - isLast(b))) {
    run.signal.throwIfAborted();
    await source.poll?.(run).catch((error: unknown) => run.fail(error));
  }
}

/** A file of the user's own is whatever they last made it, so one that has shrunk is not held back. */
export function importOptions(name?: string): Pick<RunOptions, "command" | "isOwnFile" | "acceptShrunk"> {
  return { command: "import", ...(name !== undefined && { isOwnFile: true, acceptShrunk: true }) };
}

/** What `f1lake import` does, with or without a `name` for the table. */
export function importAny(run: Run, target: string, name?: string, options?: ReadOptions): Promise<void> {
  return name === undefined ? importTarget(run, target, options) : importOwnFile(run, target, name, options);
}

/** Offers a file, folder or data set to every source. */
export async function importTarget(run: Run, target: string, options?: ReadOptions): Promise<void> {
  await run.catchUp();
  let taken = false;
  for (const source of run.pipeline.sources) taken = (await source.import?.(run, target, options)) || taken;
  if (!taken) {
    throw new UsageError(
      `${target} holds nothing that the pipeline "${run.pipeline.name}" reads. Check the path and --pipeline, or make it a table of your own with --as NAME.`,
    );
  }
}

/** Makes any file the tables `bronze.NAME` and `silver.NAME`. */
async function importOwnFile(run: Run, target: string, name: string, options: ReadOptions = {}): Promise<void> {
  refuseTakenName(run, name);
  const { stageOwnFile } = await import("../../bronze/files/own/stage-own-file.js");
  const { file, parcel } = await stageOwnFile(run, target, name, options);
  await run.complete(file);
  await run.deliver([parcel]);
}

/** A user's Gold table may share the name, being made from the file. Any other would be confused with it. */
function refuseTakenName(run: Run, name: string): void {
  if (!/^[a-z][a-z0-9_]{0,99}$/.test(name)) {
    const plain = plainName(name.replace(/^(bronze|silver|gold)\./, ""));
    const example = /^[a-z]\w{0,99}$/.test(plain) ? plain : "my_prices";
    throw new UsageError(`--as takes a name in lower-case snake_case that starts with a letter. Try --as ${example}.`);
  }
  const declared = run.pipeline.declared ?? run.pipeline;
  const isOwnGold = (table: TableShape | Table): boolean => "own" in table && table.name.startsWith("gold.");
  const taken = [
    ...allTablesOf(declared).flatMap((table) => (isOwnGold(table) ? [] : table.name)),
    ...OPS_TABLE_NAMES.map((each) => `ops.${each}`),
    ...run.loads().flatMap((load) => (isOwnLoad(load) ? [] : load.table_name)),
  ].find((table) => table.endsWith(`.${name}`));
  if (taken)
    throw new UsageError(`The lake has a table ${taken} already. Choose another name, such as --as my_${name}.`);
}
