import type { Cell, ColumnKind, Measure } from "../page-data.js";
import type { ChartData } from "./query-rows.js";

export interface Column {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly measure: Measure | null;
  readonly values: readonly Cell[];
}

export function columnsOf({ dataset, columnKinds, measures }: ChartData): Column[] {
  return dataset.columns.map((name, at) => ({
    name,
    kind: columnKinds[at] ?? "text",
    measure: measures[at] ?? null,
    values: dataset.rows.map((row) => row[at] ?? null),
  }));
}

export function countDistinct({ values }: Column): number {
  return new Set(values).size;
}

/** Whether two rows of one series have the same value of `column`. */
export function repeats(column: Column, series?: Column): boolean {
  const keys = column.values.flatMap((value, at) =>
    value === null ? [] : JSON.stringify([value, series?.values[at]]),
  );
  return new Set(keys).size < keys.length;
}
