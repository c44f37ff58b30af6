import * as z from "zod";
import { nameList, quoteName } from "../../../common/sql-text.js";
import { parseJson } from "../../../lake/store/durable-file.js";
import { defineBronzeTable } from "../../../schemas/declare/bronze-table.js";
import type { ColumnType } from "../../../schemas/declare/column.js";
import { amount, cell } from "../../../schemas/declare/files/cell.js";
import { type CleanFileColumn, defineCleanFileTable } from "../../../schemas/declare/files/clean-file-table.js";
import { defineFileTable, type FileTable } from "../../../schemas/declare/files/file-table.js";
import type { Table, TableShape } from "../../../schemas/declare/table.js";
import type { LedgerEntry } from "../../landing/ledger.js";

const TYPES = {
  text: "VARCHAR",
  integer: "BIGINT",
  number: "DOUBLE",
  boolean: "BOOLEAN",
  date: "DATE",
  timestamp: "TIMESTAMPTZ",
} as const satisfies Record<string, ColumnType>;

export type OwnKind = keyof typeof TYPES;

const columnSchema = z.object({
  name: z.string(),
  header: z.string(),
  kind: z.enum(Object.keys(TYPES) as OwnKind[]),
  /** The sign that a column of amounts is written with. */
  currency: z.string().optional(),
  /** What a column of durations counts. */
  unit: z.string().optional(),
});

/** What a load's `source_version` holds. The ledger thus says how to read each version, also after a rollback. */
const versionSchema = z.object({ columns: z.array(columnSchema).min(1) });

export type OwnColumn = z.infer<typeof columnSchema>;

/** A file that was imported with `--as`. */
export interface OwnFile {
  readonly name: string;
  /** Of its current version. It has none when every version was rolled back. */
  readonly columns?: readonly OwnColumn[];
}

export function versionOf(columns: readonly OwnColumn[]): string {
  return JSON.stringify({ columns });
}

export function isOwnLoad({ source_version }: LedgerEntry): boolean {
  return source_version?.startsWith('{"columns":') ?? false;
}

export function ownFilesIn(ledger: readonly LedgerEntry[], arriving?: OwnFile): OwnFile[] {
  const files = new Map<string, OwnFile>();
  for (const { slice: name, status, source_version } of ledger.filter(isOwnLoad)) {
    if (status === "current") files.set(name, { name, ...parseJson(source_version ?? "", versionSchema) });
    else if (!files.has(name)) files.set(name, { name });
  }
  if (arriving) files.set(arriving.name, arriving);
  return [...files.values()];
}

export function fileTableOf(name: string, columns: readonly OwnColumn[]): FileTable {
  const fields = columns.map((column) => [
    column.name,
    { kind: column.kind, description: describeColumn(column), optional: true },
  ]);
  return defineFileTable({ ...bronzeOf(name), file: name, fields: Object.fromEntries(fields) });
}

export function tablesOfOwnFile({ name, columns }: OwnFile): { bronze: TableShape; silver?: Table } {
  if (!columns) return { bronze: defineBronzeTable({ ...bronzeOf(name), columns: {} }) };
  const bronze = fileTableOf(name, columns);
  const silver = defineCleanFileTable({
    name: `silver.${name}`,
    description: `Your file, as last imported with --as ${name}.`,
    grain: "row of the file",
    key: [],
    source: bronze,
    columns: Object.fromEntries(columns.map((column) => [column.name, typedColumn(column)])),
    sql: `select ${nameList(columns.map((column) => column.name))} from screened where reject_reason is null`,
  });
  return { bronze, silver: { ...silver, screen: silver.screen && { ...silver.screen, keepsRepeats: true } } };
}

function typedColumn(column: OwnColumn): CleanFileColumn {
  const { name, kind, currency } = column;
  const typed = { type: TYPES[kind], description: describeColumn(column) };
  if (!currency) return typed;
  const id = quoteName(name);
  const unread = {
    reason: `${name} is not a number`,
    when: `${id} is null and ${cell.isFilled(name)}`,
    written: `raw.${id}`,
  };
  return { ...typed, from: amount(name, currency), unusable: [unread] };
}

function bronzeOf(name: string): { name: `bronze.${string}`; description: string } {
  return { name: `bronze.${name}`, description: `Every version of the file imported with --as ${name}, as text.` };
}

function describeColumn({ header, currency, unit = currency }: OwnColumn): string {
  return `${header === "" ? "A column without a header" : `The file's column "${header}"`}${unit ? `, in ${unit}` : ""}.`;
}
