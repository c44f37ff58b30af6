import { isOneOf, type Scalar } from "../../common/sql-text.js";
import { type DataFile, partitionTag } from "../../lake/delta/table-state.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Table, TableShape } from "../../schemas/declare/table.js";

/** Which rows of a table changed: all, or those with these values in the columns that tables are rebuilt by. */
export type Change = "all" | readonly Readonly<Record<string, Scalar>>[];

/** Which rows of a table to build. */
export type Scope = "all" | { readonly column: string; readonly values: ReadonlySet<Scalar> };

/** Whether building part of `table` may look at only the matching part of an input with these columns. */
export function hasRebuildColumn({ rebuildBy, columns }: Table, input: Columns): boolean {
  return rebuildBy !== undefined && input[rebuildBy]?.type === columns[rebuildBy]?.type;
}

export function inScope(scope: Scope): string {
  return scope === "all" ? "true" : isOneOf(scope.column, scope.values);
}

/** Leaves out the files that cannot hold a row of the scope. */
export function filesInScope(table: TableShape, files: readonly DataFile[], scope: Scope): readonly DataFile[] {
  if (scope === "all" || scope.column !== table.partitionBy) return files;
  const wanted = new Set([...scope.values].map(partitionTag));
  return files.filter((file) => wanted.has(file.partition));
}

/** The columns that any of the tables is rebuilt by. */
export function rebuildColumnsOf(tables: readonly Table[]): string[] {
  return [...new Set(tables.flatMap(({ rebuildBy }) => rebuildBy ?? []))];
}
