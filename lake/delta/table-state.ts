import { join } from "node:path";
import { nameList, quoteName, readParquet } from "../../common/sql-text.js";
import type { Columns } from "../../schemas/declare/column.js";

export interface DataFile {
  /** Unique, and never reused. */
  readonly name: string;
  /** The JSON text of the one value that the table's partition column has in this file. */
  readonly partition: string;
  readonly rows: number;
  readonly bytes: number;
  /** How many of the table's columns the file has. A Bronze file predates fields that came later. */
  readonly width: number;
  readonly modifiedAt: number;
  /** Where the file is until it is published. */
  readonly stagedAt?: string;
}

/** One version of a table. */
export interface TableState {
  readonly id: string;
  readonly description: string;
  readonly columns: Columns;
  readonly files: readonly DataFile[];
}

export function partitionTag(value: unknown): string {
  return JSON.stringify(value ?? null);
}

export function countRows(files: readonly DataFile[]): number {
  return files.reduce((sum, file) => sum + file.rows, 0);
}

export function pathOf(folder: string, file: DataFile): string {
  return file.stagedAt ?? join(folder, file.name);
}

/** A query for the rows of `files`, with every one of `columns` whether or not a file has it. */
export function selectFiles(folder: string, columns: Columns, files: readonly DataFile[]): string {
  const names = Object.keys(columns);
  const nulls = Object.entries(columns).map(([name, { type }]) => `null::${type} as ${quoteName(name)}`);
  const nothing = `select ${nulls.join(", ")} where false`;
  if (files.length === 0) return nothing;
  const paths = files.map((file) => pathOf(folder, file));
  // Matching columns by name opens every footer, so it is kept for the tables that need it.
  if (files.every((file) => file.width === names.length)) return `select ${nameList(names)} from ${readParquet(paths)}`;
  return `select ${nameList(names)} from (${nothing} union all by name from ${readParquet(paths, true)})`;
}
