import type { DuckDBPreparedStatement, ResultReturnType } from "@duckdb/node-api";
import { LakeError } from "../../common/errors.js";
import { duckdb } from "./client.js";

/**
 * A streamed result that fails part of the way just ends, as if it were complete. Call this after its last chunk.
 * The client does not expose the error, so the statement is run again, unstreamed, to raise it.
 */
export async function raiseIfCutShort(
  result: { readonly returnType: ResultReturnType },
  statement: DuckDBPreparedStatement,
  interrupted?: AbortSignal,
): Promise<void> {
  if (result.returnType !== duckdb.ResultReturnType.INVALID) return;
  if (!interrupted?.aborted) await statement.run();
  throw new LakeError("The query stopped before its last row. Run it again.");
}
