import type { DuckDBFloatVector, DuckDBUSmallIntVector } from "@duckdb/node-api";
import { literal, nameList, quoteName } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import type { FrameColumn } from "./frame.js";

export interface ColumnRequest {
  readonly name: string;
  readonly kind: FrameColumn["kind"];
  /** How to compute it. Defaults to the column of that name. */
  readonly sql?: string;
}

/** Far more than an encoder keeps, so that the choice among them is made on training rows. */
const MAX_LISTED_LEVELS = 4096;

/**
 * Streams a query's columns into typed arrays: four bytes a number, one or two a category. Rows come sorted by `key`,
 * or else by their values, so that a seeded split does not depend on how the table happens to be stored.
 */
export async function loadColumns(
  db: Database,
  query: string,
  requests: readonly ColumnRequest[],
  key: readonly string[],
): Promise<FrameColumn[]> {
  const { count } = await db.row<{ count: number }>(`select count(*) as count from (${query})`);
  const columns: FrameColumn[] = [];
  const selected: string[] = [];
  for (const { name, kind, sql = quoteName(name) } of requests) {
    if (kind === "number") {
      columns.push({ kind, name, values: new Float32Array(count) });
      selected.push(`try_cast(${sql} as float)`);
    } else {
      const levels = await commonLevels(db, query, sql);
      columns.push({ kind, name, levels, codes: levels.length < 256 ? new Uint8Array(count) : new Uint16Array(count) });
      selected.push(codeSql(sql, levels));
    }
  }
  const order = key.length > 0 ? nameList(key) : "all";
  const result = await db.connection.stream(`select ${selected.join(", ")} from (${query}) order by ${order}`);
  let loaded = 0;
  for await (const chunk of result) {
    for (const [index, column] of columns.entries()) {
      const vector = chunk.getColumnVector(index);
      if (column.kind === "number") copyNumbers(vector as DuckDBFloatVector, column.values, loaded);
      else copyCodes(vector as DuckDBUSmallIntVector, column.codes, loaded);
    }
    loaded += chunk.rowCount;
  }
  // A stream that fails part of the way just ends.
  if (loaded !== count) throw new Error(`DuckDB returned ${loaded} of ${count} rows.`);
  return columns;
}

async function commonLevels(db: Database, query: string, sql: string): Promise<(string | null)[]> {
  const found = await db.rows<{ level: string | null }>(
    `with counted as (select ${sql} as value, count(*) as uses from (${query}) group by 1)
    select value::varchar as level from counted order by uses desc, value limit ${MAX_LISTED_LEVELS}`,
  );
  // SQL text cannot hold a NUL, so such a value counts as rare.
  const named = found.flatMap(({ level }) => (level === null || level.includes("\0") ? [] : [level]));
  return [...named, null];
}

function codeSql(sql: string, levels: readonly (string | null)[]): string {
  const named = levels.slice(0, -1);
  const listed = named.length > 0 ? `enum_code(try_cast((${sql})::varchar as enum(${named.map(literal)})))` : "null";
  return `coalesce(${listed}, if((${sql}) is null, ${named.length}, ${levels.length}))::usmallint`;
}

function copyNumbers(vector: DuckDBFloatVector, values: Float32Array, start: number): void {
  for (let row = 0, count = vector.itemCount; row < count; row++) {
    const value = vector.getItem(row);
    values[start + row] = value !== null && Number.isFinite(value) ? value : Number.NaN;
  }
}

function copyCodes(vector: DuckDBUSmallIntVector, codes: Uint8Array | Uint16Array, start: number): void {
  for (let row = 0, count = vector.itemCount; row < count; row++) codes[start + row] = vector.getItem(row)!;
}
