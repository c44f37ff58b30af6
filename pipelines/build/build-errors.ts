import { BadDataError, LakeError, messageOf } from "../../common/errors.js";
import type { TableShape } from "../../schemas/declare/table.js";

/** DuckDB's errors that say something about the machine, not about the SQL or the rows. */
const SYSTEM_ERROR = /^(IO|Out of Memory|INTERRUPT|FATAL) Error|parquet file|magic bytes|TProtocolException|ZSTD/i;

const WRONG_WHATEVER_THE_ROWS = /^(Parser|Binder|Catalog) Error/;

/** The table's SQL failed, and no particular rows are to blame. */
export class BadSqlError extends LakeError {}

/** Says what is wrong with the table's SQL or rows. Any other error is given back as it is. */
export function explainBuildError(table: TableShape, error: unknown): unknown {
  if (!isQueryError(error)) return error;
  const Failure = WRONG_WHATEVER_THE_ROWS.test(messageOf(error)) ? BadSqlError : BadDataError;
  return new Failure(`${table.name} could not be built: ${explainSqlError(messageOf(error))}`);
}

export function isOutOfMemory(error: unknown): boolean {
  return messageOf(error).startsWith("Out of Memory Error");
}

/** Whether DuckDB found fault with the SQL or the rows, and not with the machine. */
export function isQueryError(error: unknown): boolean {
  const message = messageOf(error);
  return !(error instanceof LakeError) && /^[\w ]+ Error/.test(message) && !SYSTEM_ERROR.test(message);
}

function explainSqlError(message: string): string {
  const column = /"result" does not have a column named "(.+?)"/.exec(message)?.[1];
  if (column) return `its SQL gives no column "${column}". Select it, or take it out of the declaration.`;
  const input = /Table with name (\S+) does not exist/.exec(message)?.[1];
  if (input) return `the table ${input} does not exist among its inputs. Correct the name, or add it to inputs.`;
  return `${message.split("\n\nLINE")[0]?.replace(/\s+/g, " ")}. Check its SQL, inputs and columns.`;
}
