import type { Database } from "../../lake/duckdb/database.js";
import type { TableName, TableShape } from "../../schemas/declare/table.js";

/** A release to read from. */
export interface Tables {
  readonly db: Database;
  rowCount(table: TableName): number;
  select(table: TableName): Promise<string>;
}

/** The next release, while it is being written. */
export interface WritableTables extends Tables {
  readonly release: number;
  write(table: TableShape, rows: readonly object[] | string, keepWhere?: string): Promise<void>;
}
