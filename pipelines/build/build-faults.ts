import { BadDataError, LakeError, messageOf } from "../../common/errors.js";
import type { Table, TableName, TableShape } from "../../schemas/declare/table.js";
import { FailedCheckError } from "./audit.js";

/** DuckDB's errors that say something about the machine, not about the SQL or the rows. */
const MACHINE_FAULT = /^(IO|Out of Memory|INTERRUPT|FATAL) Error|parquet file|magic bytes|TProtocolException|ZSTD/i;

const WRONG_WHATEVER_THE_ROWS = /^(Parser|Binder|Catalog) Error/;

/** Says what is wrong with the table's SQL or rows, and where. Any other error is given back as it is. */
export function explainBuildFault(table: TableShape | Table, error: unknown): unknown {
  const Failure = WRONG_WHATEVER_THE_ROWS.test(messageOf(error)) ? LakeError : BadDataError;
  const failure = isSqlFault(error)
    ? new Failure(`${table.name} could not be built: ${explainSqlError(messageOf(error))}`)
    : error;
  if (!(failure instanceof BadDataError && "own" in table && table.own?.file)) return failure;
  return new SqlFileError(table.name, `${placeOf(table, failure)}: ${failure.message}`);
}

/** The rows of a user's SQL file could not be built, or failed its checks. */
export class SqlFileError extends BadDataError {
  constructor(
    readonly table: TableName,
    message: string,
  ) {
    super(message);
  }
}

/** Whether DuckDB found fault with the SQL or the rows, and not with the machine. */
export function isSqlFault(error: unknown): boolean {
  const message = messageOf(error);
  return !(error instanceof LakeError) && /^[\w ]+ Error/.test(message) && !MACHINE_FAULT.test(message);
}

/** A table's SQL file, with the line of the key or check that failed. */
function placeOf({ own, checks }: Table, error: unknown): string {
  const failed = error instanceof FailedCheckError ? error.check : undefined;
  const at = checks.findIndex(({ name }) => name === failed);
  const line = failed && (at < 0 ? own?.file?.keyLine : own?.file?.checkLines[at]);
  return `${own?.file?.path}${line ? `, line ${line}` : ""}`;
}

function explainSqlError(message: string): string {
  const column = /"result" does not have a column named "(.+?)"/.exec(message)?.[1];
  if (column) return `its SQL gives no column "${column}". Select it, or take it out of the declaration.`;
  const input = /Table with name (\S+) does not exist/.exec(message)?.[1];
  if (input) return `the table ${input} does not exist among its inputs. Correct the name, or add it to inputs.`;
  return `${message.split("\n\nLINE")[0]?.replace(/\s+/g, " ")}. Check its SQL, inputs and columns.`;
}
