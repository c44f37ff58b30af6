import type { Columns } from "../../../schemas/declare/column.js";
import type { DataFile } from "../../delta/table-state.js";
import { tablesOf } from "../releases.js";
import type { Snapshot } from "../snapshot.js";

/** A table in one release, without the files that the other release has too. */
export interface Version {
  readonly snapshot: Snapshot;
  /** None, if the release does not have the table. */
  readonly columns: Columns;
  readonly files: readonly DataFile[];
}

export interface Versions {
  readonly table: string;
  readonly before: Version;
  readonly after: Version;
}

/** Those whose columns or files differ, by the releases' own files alone. */
export function tablesThatDiffer(from: Snapshot, to: Snapshot, tables: readonly string[]): string[] {
  const contentOf = ({ release }: Snapshot, table: string): string | number | undefined => {
    const pin = release?.tables[table];
    return pin && !pin.retired ? (pin.digest ?? pin.version) : undefined;
  };
  return tables.filter((table) => contentOf(from, table) !== contentOf(to, table));
}

/** Reads the table's log, and no data. */
export async function versionsOf(from: Snapshot, to: Snapshot, table: string): Promise<Versions> {
  const [before, after] = await Promise.all([wholeVersion(from, table), wholeVersion(to, table)]);
  return {
    table,
    before: { ...before, files: without(before.files, after.files) },
    after: { ...after, files: without(after.files, before.files) },
  };
}

async function wholeVersion(snapshot: Snapshot, table: string): Promise<Version> {
  const state = tablesOf(snapshot.release).includes(table) ? await snapshot.state(table) : undefined;
  return { snapshot, columns: state?.columns ?? {}, files: state?.files ?? [] };
}

function without(files: readonly DataFile[], others: readonly DataFile[]): DataFile[] {
  const names = new Set(others.map(({ name }) => name));
  return files.filter(({ name }) => !names.has(name));
}

/** What became of the table and its columns. It is empty if they are as they were. */
export function describeReshaping({ before: { columns: before }, after: { columns: after } }: Versions): string {
  if (Object.keys(before).length === 0) return "new table";
  if (Object.keys(after).length === 0) return "dropped table";
  const onlyIn = (own: Columns, other: Columns, word: string): string[] => {
    const names = Object.keys(own).filter((name) => !typeIn(other, name));
    return names.length > 0 ? [`${word} column${names.length > 1 ? "s" : ""} ${names.join(", ")}`] : [];
  };
  const retyped = Object.entries(after).flatMap(([name, { type }]) => {
    const was = typeIn(before, name) ?? type;
    return was === type ? [] : `${name} from ${was} to ${type}`;
  });
  return [...onlyIn(after, before, "new"), ...onlyIn(before, after, "dropped"), ...retyped].join("; ");
}

export function typeIn(columns: Columns, name: string): string | undefined {
  return Object.hasOwn(columns, name) ? columns[name]?.type : undefined;
}
