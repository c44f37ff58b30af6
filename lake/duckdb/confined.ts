import { UsageError } from "../../common/errors.js";
import { escapeGlob, literalList } from "../../common/sql-text.js";
import type { Value } from "../../common/values.js";
import { duckdb } from "./client.js";
import type { Database } from "./database.js";
import { toPlainValue } from "./plain-value.js";
import { raiseIfCutShort } from "./streaming.js";

/** How much of a result to read. Bytes are those of its JSON. */
export interface Caps {
  readonly rows: number;
  readonly bytes: number;
  readonly cellCharacters: number;
}

export interface CappedResult {
  readonly names: string[];
  readonly types: string[];
  readonly rows: Value[][];
  /** The cap that left later rows out. */
  readonly cutBy?: "rows" | "bytes";
  readonly cutCells: number;
}

/**
 * From here on DuckDB opens these files and no other, nor any address, extension or stored secret. It does not spill,
 * and no statement can change a setting.
 */
export async function confine(db: Database, files: readonly string[]): Promise<void> {
  // DuckDB checks a path both as the pattern that it is given and as the file that it finds.
  const paths = [...new Set([...files, ...files.map(escapeGlob)])];
  await db.run(`set allowed_paths = ${literalList(paths)}::varchar[]; set temp_directory = '';
    set allow_persistent_secrets = false; set secret_directory = '';
    set enable_external_access = false; set lock_configuration = true`);
}

/** Runs one SELECT on a connection that serves nothing after it, and reads no more of it than the caps allow. */
export async function selectCapped(db: Database, sql: string, caps: Caps): Promise<CappedResult> {
  await db.run("begin transaction read only");
  // DuckDB would let COPY overwrite a file that it may read, so the kind of statement is part of the confinement.
  const statement = await db.connection.prepare(sql);
  try {
    if (statement.statementType !== duckdb.StatementType.SELECT) throw new UsageError("Only SELECT is allowed.");
    const result = await statement.stream();
    const [names, types] = [result.deduplicatedColumnNames(), result.columnTypes().map(String)];
    const rows: Value[][] = [];
    let [bytes, cutCells] = [bytesOf(names), 0];
    for await (const chunk of result) {
      for (let at = 0; at < chunk.rowCount; at++) {
        if (rows.length === caps.rows) return { names, types, rows, cutCells, cutBy: "rows" };
        const whole = chunk.convertRowValues(at, toPlainValue);
        const row = whole.map((value) => shortened(value, caps.cellCharacters));
        bytes += bytesOf(row);
        if (bytes > caps.bytes) return { names, types, rows, cutCells, cutBy: "bytes" };
        cutCells += row.filter((value, column) => !Object.is(value, whole[column])).length;
        rows.push(row);
      }
    }
    await raiseIfCutShort(result, statement);
    return { names, types, rows, cutCells };
  } finally {
    statement.destroySync();
  }
}

function bytesOf(values: readonly Value[]): number {
  return Buffer.byteLength(JSON.stringify(values));
}

function shortened(value: Value, most: number): Value {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length > most ? `${text.slice(0, most).replace(/\p{Surrogate}$/u, "")}…` : value;
}
