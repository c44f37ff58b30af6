import { UsageError } from "../../../common/errors.js";
import { quoteName } from "../../../common/sql-text.js";
import { type CleanColumn, type CleanTableDeclaration, defineCleanTable, type RejectRule } from "../clean-table.js";
import type { ColumnType } from "../column.js";
import type { Table } from "../table.js";
import { cell } from "./cell.js";
import type { CellKind, FileTable } from "./file-table.js";

export interface CleanFileColumn extends CleanColumn {
  /** The file's column to read, when its name differs. Ignored when `from` is given. */
  readonly field?: string;
}

export interface CleanFileTableDeclaration extends Omit<CleanTableDeclaration, "source" | "columns"> {
  readonly source: FileTable;
  readonly columns: Readonly<Record<string, CleanFileColumn>>;
}

const READERS: Readonly<Record<CellKind, { read(field: string): string; expected: string }>> = {
  text: { read: cell.text, expected: "text" },
  integer: { read: cell.integer, expected: "a whole number" },
  number: { read: cell.number, expected: "a number" },
  boolean: { read: cell.boolean, expected: "true or false" },
  date: { read: cell.date, expected: "a date" },
  time: { read: cell.time, expected: "a time of day" },
  timestamp: { read: cell.timestamp, expected: "a date and time" },
  duration: { read: cell.durationMs, expected: "a duration" },
};

const KIND_OF_TYPE: Partial<Record<ColumnType, CellKind>> = {
  INTEGER: "integer",
  BIGINT: "integer",
  DOUBLE: "number",
  BOOLEAN: "boolean",
  DATE: "date",
  TIMESTAMPTZ: "timestamp",
};

/** Rejects a row whose cell holds something that is not of this kind. For columns with a `from` of their own. */
export function unreadable(field: string, kind: CellKind): RejectRule {
  return ruleFor(field, kind, READERS[kind].read(field));
}

function ruleFor(field: string, kind: CellKind, value: string): RejectRule {
  return {
    reason: `${field} is not ${READERS[kind].expected}`,
    when: `(case when ${value} is null then ${cell.isFilled(field)} end)`,
  };
}

/**
 * `defineCleanTable` for a file's Bronze table. A column without `from` is read as its field's kind (a duration as
 * milliseconds). Malformed lines, and rows in which such a cell is filled but unreadable, go to the quarantine.
 */
export function defineCleanFileTable(declaration: CleanFileTableDeclaration): Table {
  const { source } = declaration;
  const reject: RejectRule[] = [{ reason: "the line is malformed", when: "raw.malformed_line is not null" }];
  const columns = Object.entries(declaration.columns).map(([name, { field = name, ...column }]) => {
    if (column.from !== undefined) return [name, column];
    const declared = source.fields[field]?.kind;
    if (!declared) {
      throw new UsageError(`Table ${declaration.name}: ${source.name} declares no field ${field}. Declare it there.`);
    }
    const kind = declared === "text" ? (KIND_OF_TYPE[column.type] ?? declared) : declared;
    if (kind !== "text") reject.push(ruleFor(field, kind, quoteName(name)));
    const rounds = kind === "number" && KIND_OF_TYPE[column.type] === "integer";
    return [name, { ...column, from: READERS[rounds ? "integer" : kind].read(field) }];
  });
  return defineCleanTable({
    ...declaration,
    source: source.name,
    columns: Object.fromEntries(columns),
    reject: [...reject, ...(declaration.reject ?? [])],
  });
}
