import { UsageError } from "../../../common/errors.js";
import { quoteName } from "../../../common/sql-text.js";
import {
  type CellRule,
  type CleanColumn,
  type CleanTableDeclaration,
  defineCleanTable,
  type RejectRule,
} from "../clean-table.js";
import type { ColumnType } from "../column.js";
import type { Table } from "../table.js";
import { cell } from "./cell.js";
import type { CellKind, FileTable } from "./file-table.js";
import { SPREADSHEET_ERROR } from "./notation.js";

export interface CleanFileColumn extends CleanColumn {
  /** The file's column to read, when its name differs. Ignored when `from` is given. */
  readonly field?: string;
  /** The least and the greatest number that can be right. Any other is treated like an unreadable cell. */
  readonly range?: readonly [number, number];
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
 * milliseconds). Such a cell that is filled but unreadable becomes null, with a warning. Malformed lines, and rows
 * left without a key or required value, go to the quarantine.
 */
export function defineCleanFileTable(declaration: CleanFileTableDeclaration): Table {
  const columns = Object.entries(declaration.columns).map(([name, column]) => [
    name,
    cleanColumn(declaration, name, column),
  ]);
  return defineCleanTable({
    ...declaration,
    source: declaration.source.name,
    columns: Object.fromEntries(columns),
    reject: [
      { reason: "the line is malformed", when: "raw.malformed_line is not null" },
      ...(declaration.reject ?? []),
    ],
  });
}

function cleanColumn(
  { name: table, source }: CleanFileTableDeclaration,
  name: string,
  { field = name, range, unusable = [], ...column }: CleanFileColumn,
): CleanColumn {
  const value = quoteName(name);
  const rules = [...(range ? [outOfRange(field, value, range)] : []), ...unusable];
  if (column.from !== undefined) return { ...column, unusable: rules };
  const declared = source.fields[field]?.kind;
  if (!declared) throw new UsageError(`Table ${table}: ${source.name} declares no field ${field}. Declare it there.`);
  const kind = declared === "text" ? (KIND_OF_TYPE[column.type] ?? declared) : declared;
  const rounds = kind === "number" && KIND_OF_TYPE[column.type] === "integer";
  const unread = kind === "text" ? spreadsheetError(field, `${value}::varchar`) : ruleFor(field, kind, value);
  return {
    ...column,
    from: READERS[rounds ? "integer" : kind].read(field),
    unusable: [{ ...unread, written: `raw.${quoteName(field)}` }, ...rules],
  };
}

function outOfRange(field: string, value: string, [least, greatest]: readonly [number, number]): CellRule {
  return { reason: `${field} is out of range`, when: `${value} not between ${least} and ${greatest}` };
}

function spreadsheetError(field: string, value: string): CellRule {
  const mayBeOne = `starts_with(${value}, '#') or starts_with(${value}, 'Err:')`;
  return {
    reason: `${field} is a spreadsheet's error`,
    when: `(case when ${mayBeOne} then regexp_full_match(${value}, '${SPREADSHEET_ERROR}') end)`,
  };
}
