import { join } from "node:path";
import * as z from "zod";
import { nameList, quoteName, readParquet } from "../../common/sql-text.js";
import type { Columns } from "../../schemas/declare/column.js";
import { hashOf } from "../store/hash.js";

export const FILE_NAME = /^[\w-][\w.-]*$/;

export const dataFileSchema = z.object({
  /** Unique, and never reused. */
  name: z.string().regex(FILE_NAME),
  /** The JSON text of the one value that the table's partition column has in this file. */
  partition: z.string(),
  rows: z.number(),
  bytes: z.number(),
  /** How many of the table's columns the file has. A Bronze file predates fields that came later. */
  width: z.number(),
  modifiedAt: z.number(),
  /** The commit adds this and `stats`. A lake of format 1 has neither. */
  sha256: z.string().optional(),
  /** Delta's statistics, as JSON. */
  stats: z.string().optional(),
});

export interface DataFile extends Readonly<z.infer<typeof dataFileSchema>> {
  /** Where the file is until it is published. */
  readonly stagedAt?: string;
}

/** A file that a recent version removed. Delta's checkpoints must list them. */
export interface Tombstone {
  readonly name: string;
  readonly removedAt: number;
}

/** One version of a table. */
export interface TableState {
  readonly id: string;
  readonly description: string;
  readonly columns: Columns;
  readonly files: readonly DataFile[];
  readonly tombstones?: readonly Tombstone[];
}

/** Stands for all that decides a table's rows. Releases store it, so its recipe is part of the format. */
export function digestOfState({ columns, files }: TableState): string {
  const types = Object.entries(columns).map(([name, { type }]) => [name, type]);
  const contents = files.map(({ name, partition, width, sha256 }) => [name, partition, width, sha256].join()).sort();
  return hashOf(JSON.stringify([types, contents])).slice(0, 32);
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
