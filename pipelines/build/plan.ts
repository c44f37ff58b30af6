import { isOneOf, type Scalar } from "../../common/sql-text.js";
import type { Columns } from "../../schemas/declare/column.js";
import type { Table } from "../../schemas/declare/table.js";

/** Which rows of a table changed: all, or those with these values in the columns that tables are rebuilt by. */
export type Change = "all" | readonly Readonly<Record<string, Scalar>>[];

/** Which rows of a table to rebuild. */
export type Scope = "all" | { readonly column: string; readonly values: ReadonlySet<Scalar> };

export interface ChangedInput {
  readonly columns: Columns;
  readonly change: Change;
}

/** Whether rebuilding part of `table` may look at only the matching part of an input with these columns. */
export function sharesUnit(table: Table, input: Columns): boolean {
  const unit = table.rebuildBy;
  return unit !== undefined && input[unit]?.type === table.columns[unit]?.type;
}

/** Nothing to do is `undefined`. */
export function scopeFor(table: Table, inputs: readonly ChangedInput[]): Scope | undefined {
  if (inputs.length === 0) return undefined;
  const column = table.rebuildBy ?? "";
  const values = new Set<Scalar>();
  for (const { columns, change } of inputs) {
    if (change === "all" || !sharesUnit(table, columns)) return "all";
    for (const row of change) values.add(row[column] ?? null);
  }
  return { column, values };
}

export function inScope(scope: Scope): string {
  return scope === "all" ? "true" : isOneOf(scope.column, scope.values);
}

export function mergeChanges(earlier: Change | undefined, later: Change): Change {
  return earlier === "all" || later === "all" ? "all" : [...(earlier ?? []), ...later];
}
