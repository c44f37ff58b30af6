import { rename } from "node:fs/promises";
import { z } from "zod";
import { literal, quoteName } from "../../common/sql-text.js";
import { OPS_TABLE_NAMES, type OpsTableName, selectOps } from "../ops-log.js";
import { tablesOf } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { exists, readHint, replaceFile, syncFile } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";
import type { Manifest } from "../store/manifest.js";
import type { Staging } from "../store/staging.js";

export const SCHEMAS = ["gold", "silver", "bronze", "ops"];

const stampSchema = z.object({ root: z.string(), release: z.number() });

export function viewNames(snapshot: Snapshot): string[] {
  return [...tablesOf(snapshot.release), ...OPS_TABLE_NAMES.map((name) => `ops.${name}`)];
}

export async function selectView(snapshot: Snapshot, name: string, { name_columns = [] }: Manifest): Promise<string> {
  if (name.startsWith("ops.")) return selectOps(snapshot.layout, name.slice(4) as OpsTableName);
  const [rows, state] = [await snapshot.select(name), await snapshot.state(name)];
  const names = name_columns.filter((column) => state?.columns[column]?.type === "VARCHAR").map(quoteName);
  if (names.length === 0 || name.startsWith("bronze.")) return rows;
  return `select * replace (${names.map((column) => `${column} collate nocase.noaccent as ${column}`).join(", ")}) from (${rows})`;
}

/** Views hold absolute paths, so the catalog also falls behind when the lake is moved or copied. */
export async function isCatalogCurrent(layout: Layout, release: number): Promise<boolean> {
  const stamp = await readHint(layout.state("catalog.json"), stampSchema);
  return stamp?.root === layout.root && stamp.release === release && (await exists(layout.catalog));
}

/** Replaces `f1.duckdb` whole, so that someone who has it open neither blocks a run nor sees half of one. */
export async function refreshCatalog(snapshot: Snapshot, staging: Staging, manifest: Manifest): Promise<void> {
  const { db, layout, release } = snapshot;
  if (!release || (await isCatalogCurrent(layout, release.release))) return;
  const statements = SCHEMAS.map((schema) => `create schema f1.${schema}`);
  for (const name of viewNames(snapshot)) {
    statements.push(`create view f1.${name} as ${await selectView(snapshot, name, manifest)}`);
    const description = (await snapshot.state(name))?.description;
    if (description) statements.push(`comment on view f1.${name} is ${literal(description)}`);
  }
  const path = staging.path("duckdb");
  const writer = await db.connect();
  try {
    await writer.run(`attach ${literal(path)} as f1; begin; ${statements.join(";\n")}; commit; checkpoint f1`);
  } finally {
    writer.close();
    await db.run("detach database if exists f1");
  }
  await syncFile(path);
  await rename(path, layout.catalog);
  await replaceFile(layout.state("catalog.json"), JSON.stringify({ root: layout.root, release: release.release }));
}
