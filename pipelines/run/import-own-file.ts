import { plainName } from "../../bronze/files/names.js";
import { isOwnLoad } from "../../bronze/files/own/own-file.js";
import type { ReadOptions } from "../../bronze/files/read-options.js";
import { UsageError } from "../../common/errors.js";
import { OPS_TABLE_NAMES } from "../../lake/ops-log.js";
import type { TableShape } from "../../schemas/declare/table.js";
import { givingWay } from "../define/give-way.js";
import { allTablesOf } from "../define/pipeline.js";
import type { Run } from "./run.js";

/** A file of the user's own is whatever they last made it, so one that has shrunk is not held back. */
export const OWN_FILE_RUN = { command: "import", isOwnFile: true, acceptShrunk: true } as const;

export interface OwnFileImport {
  readonly path: string;
  readonly name: string;
  readonly read?: ReadOptions;
  /** Is told what was inferred, line by line. */
  tell(line: string): void;
}

/** Makes any file the tables `bronze.NAME` and `silver.NAME`. */
export async function importOwnFile(run: Run, { path, name, read = {}, tell }: OwnFileImport): Promise<void> {
  refuseTakenName(run, name);
  const { stageOwnFile } = await import("../../bronze/files/own/stage-own-file.js");
  const { file, parcel, account } = await stageOwnFile(run, path, name, read);
  for (const line of account) tell(line);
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
  const declared = givingWay(run.pipeline.declared ?? run.pipeline, [`bronze.${name}`]);
  const isOwnGold = ({ kind, name }: TableShape): boolean => kind === "user" && name.startsWith("gold.");
  const taken = [
    ...allTablesOf(declared).flatMap((table) => (isOwnGold(table) ? [] : table.name)),
    ...OPS_TABLE_NAMES.map((each) => `ops.${each}`),
    ...run.loads().flatMap((load) => (isOwnLoad(load) ? [] : load.table_name)),
  ].find((table) => table.endsWith(`.${name}`));
  if (taken)
    throw new UsageError(`The lake has a table ${taken} already. Choose another name, such as --as my_${name}.`);
}
