import { messageOf } from "../common/errors.js";
import type { Value } from "../common/values.js";
import { toPlainValue } from "../lake/duckdb/plain-value.js";
import type { LakeReader } from "../lake/read/reader.js";
import { tablesOf } from "../lake/read/releases.js";
import type { TableShape } from "../schemas/declare/table.js";
import type { Cell, Dataset, Datasets } from "./page-data.js";

/** A query whose first column is what `scope` filters on, and whose rows for one value ignore every other value. */
export type ScopedQuery = (scope: string) => string;

const TABLE_NAME = /\b(?:gold|silver)\.\w+/g;

const declaredTables = new WeakMap<LakeReader, readonly TableShape[]>();

/** From now on the report's queries find a built-in table by its declared name, even if a user's table has taken that. */
export function findByDeclaredNames(reader: LakeReader, tables: readonly TableShape[]): void {
  declaredTables.set(reader, tables);
}

export function toCell(value: Value): Cell {
  if (Array.isArray(value)) return value.map(toCell).join(", ");
  return value !== null && typeof value === "object" ? JSON.stringify(value) : value;
}

/**
 * A query gives no rows and no columns if the release lacks its table, as it does the models' before training, or a
 * column that came with a later version, as it does until the first write after an upgrade.
 */
export async function readDataset(reader: LakeReader, query: string): Promise<Dataset> {
  const sql = runnable(reader, query);
  const held = tablesOf(reader.release);
  const needed: string[] = sql.match(TABLE_NAME) ?? [];
  if (!needed.every((name) => held.includes(name))) return { sql, columns: [], rows: [] };
  await reader.expose(sql);
  try {
    const result = await reader.db.connection.runAndReadAll(sql);
    return { sql, columns: result.columnNames(), rows: result.convertRows(toPlainValue).map((row) => row.map(toCell)) };
  } catch (error) {
    const read = declaredTables.get(reader)?.filter(({ name }) => needed.includes(name)) ?? [];
    if (!isBinderError(error) || !(await lacksColumns(reader, read))) throw error;
    return { sql, columns: [], rows: [] };
  }
}

export function isBinderError(error: unknown): boolean {
  return messageOf(error).startsWith("Binder Error");
}

/** Whether the release lacks a column that one of these tables now has. */
export async function lacksColumns(reader: LakeReader, tables: readonly TableShape[]): Promise<boolean> {
  for (const { name, columns } of tables) {
    const held = await reader.shapeOf(name);
    if (Object.keys(columns).some((column) => !(column in held.columns))) return true;
  }
  return false;
}

export async function readDatasets(reader: LakeReader, queries: Readonly<Record<string, string>>): Promise<Datasets> {
  const datasets: Record<string, Dataset> = {};
  for (const [name, query] of Object.entries(queries)) datasets[name] = await readDataset(reader, query);
  return datasets;
}

/** Runs each query once for all `values`, and gives each value its rows with the query that selects only those. */
export async function readSplit(
  reader: LakeReader,
  queries: Readonly<Record<string, ScopedQuery>>,
  column: string,
  values: readonly number[],
): Promise<(value: number | null) => Datasets> {
  const results: { name: string; query: ScopedQuery; columns: Dataset["columns"]; groups: Map<unknown, Cell[][]> }[] =
    [];
  for (const [name, query] of Object.entries(queries)) {
    const { columns, rows } = await readDataset(reader, query(`${column} in (${values.join(", ") || "null"})`));
    const groups = new Map<unknown, Cell[][]>(values.map((value) => [value, []]));
    for (const row of rows) groups.get(row[0])?.push([...row]);
    results.push({ name, query, columns, groups });
  }
  return (value) =>
    Object.fromEntries(
      results.map(({ name, query, columns, groups }) => [
        name,
        { sql: runnable(reader, query(`${column} = ${value}`)), columns, rows: groups.get(value) ?? [] },
      ]),
    );
}

function runnable(reader: LakeReader, query: string): string {
  const tables = declaredTables.get(reader) ?? [];
  return unindent(query).replace(TABLE_NAME, (name) => tables.find((each) => each.declaredName === name)?.name ?? name);
}

function unindent(sql: string): string {
  const indent = /^\n( *)/.exec(sql)?.[1] ?? "";
  return sql.replaceAll(`\n${indent}`, "\n").trim();
}
