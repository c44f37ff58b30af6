import { csvCell } from "../../../common/csv.js";
import type { Cell, Dataset } from "../../page-data.js";

export type Table = Pick<Dataset, "columns" | "rows">;

/** Rows that have the column `key` gain these `columns`, from the row of `from` with the same key. */
export interface Names {
  readonly key: string;
  readonly columns: readonly string[];
  readonly from: Table;
}

/** The names come straight after their key. */
export function withNames(table: Table, { key, columns, from }: Names): Table {
  const at = table.columns.indexOf(key);
  if (at < 0) return table;
  const added = columns.filter((name) => !table.columns.includes(name) && from.columns.includes(name));
  const byKey = new Map(from.rows.map((row) => [row[from.columns.indexOf(key)], row]));
  const namesOf = (value: Cell | undefined): Cell[] =>
    added.map((name) => byKey.get(value)?.[from.columns.indexOf(name)] ?? null);
  return {
    columns: table.columns.toSpliced(at + 1, 0, ...added),
    rows: table.rows.map((row) => row.toSpliced(at + 1, 0, ...namesOf(row[at]))),
  };
}

/** Excel needs the byte order mark to read UTF-8. */
export function toCsv({ columns, rows }: Table): string {
  return `\ufeff${[columns, ...rows].map((row) => `${row.map((cell) => csvCell(cell, false)).join(",")}\n`).join("")}`;
}
