import { resolve } from "node:path";
import { escapeGlob, literalList, readParquet } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";

export interface Footer {
  readonly rows: number;
  /** DuckDB's type of each column. */
  readonly types: ReadonlyMap<string, string>;
}

/** What each Parquet file holds, in two queries for all of them. */
export async function readFooters(db: Database, paths: readonly string[]): Promise<Map<string, Footer>> {
  const footers = new Map<string, Footer>();
  if (paths.length === 0) return footers;
  const files = literalList(paths.map(escapeGlob));
  const counts = await db.rows<{ file: string; rows: number }>(
    `select file_name as file, num_rows as rows from parquet_file_metadata(${files})`,
  );
  const nodes = await db.rows<{ file: string; name: string; type: string | null }>(
    `select file_name as file, name, replace(duckdb_type, 'TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ') as type
    from parquet_schema(${files}) where column_id > 0 order by column_id`,
  );
  for (const { file, rows } of counts) {
    const columns = nodes.filter((node) => node.file === file);
    // A nested column is several nodes, and it takes DuckDB to name its type.
    const types = columns.every(({ type }) => type)
      ? new Map(columns.map(({ name, type }) => [name, String(type)]))
      : await db.describe(`from ${readParquet([file])}`);
    footers.set(paths.find((path) => resolve(path) === resolve(file)) ?? file, { rows, types });
  }
  return footers;
}
