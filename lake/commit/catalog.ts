import { tmpdir } from "node:os";
import { dirname } from "node:path";
import * as z from "zod";
import { literal, quoteName, readParquet } from "../../common/sql-text.js";
import { LAYERS } from "../../common/table-names.js";
import type { Columns } from "../../schemas/declare/column.js";
import { selectFiles } from "../delta/table-state.js";
import { isLockConflict } from "../duckdb/database.js";
import { OPS_TABLE_NAMES, type OpsTableName, selectOps } from "../ops-log.js";
import { tablesOf } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { DamageError, isSystemError } from "../store/damage.js";
import {
  copyIfPresent,
  exists,
  ifPresent,
  linkIfAbsent,
  makeFolder,
  remove,
  replaceFile,
  replaceWith,
  syncFile,
} from "../store/durable-file.js";
import { hashFile, hashOf } from "../store/hash.js";
import type { Layout } from "../store/layout.js";
import type { Manifest } from "../store/manifest.js";
import { parseIfIntact, sealJson } from "../store/seal.js";
import { Staging } from "../store/staging.js";
import { editCatalog, examineCatalog, isOpenForWriting } from "./catalog-file.js";

/** What `f1.duckdb` was last written as. `views` has a digest of what each view was made from. */
const stampSchema = z.object({
  root: z.string(),
  release: z.number(),
  sha256: z.string(),
  views: z.record(z.string(), z.string()),
});
type Stamp = z.infer<typeof stampSchema>;

export function viewNames(snapshot: Snapshot): string[] {
  return [...tablesOf(snapshot.release), ...OPS_TABLE_NAMES.map((name) => `ops.${name}`)];
}

/** It does not check the files, which is for whoever reads the view to do. */
export async function selectView(snapshot: Snapshot, name: string, { name_columns = [] }: Manifest): Promise<string> {
  if (name.startsWith("ops.")) return selectOps(snapshot.layout, name.slice(4) as OpsTableName);
  const { columns = {}, files = [] } = (await snapshot.state(name)) ?? {};
  if (name.startsWith("bronze.") || files.length === 0) return selectFiles(snapshot.layout.table(name), columns, files);
  const names = name_columns.filter((column) => columns[column]?.type === "VARCHAR").map(quoteName);
  const collated = names.map((column) => `${column} collate nocase.noaccent as ${column}`);
  // Outside Bronze every file has just the table's columns, and a view that need not name them is quicker to make.
  const source = readParquet(files.map((file) => snapshot.layout.dataFile(name, file.name)));
  return names.length > 0 ? `select * replace (${collated.join(", ")}) from ${source}` : `select * from ${source}`;
}

const readStamp = (layout: Layout): Promise<Stamp | undefined> =>
  parseIfIntact(layout.state("catalog.json"), stampSchema, layout.store);
const walOf = (path: string): string => `${path}.wal`;

async function isUnmodified({ catalog }: Layout, stamp: Stamp | undefined): Promise<boolean> {
  if (!stamp) return false;
  try {
    return stamp.sha256 === (await ifPresent(hashFile(catalog))) && !(await exists(walOf(catalog)));
  } catch (error) {
    // Windows lets nobody read a database that is open for writing, so it is judged once it is closed.
    if (isLockConflict(error)) return true;
    throw error;
  }
}

/** Views hold absolute paths, so the catalog also falls behind when the lake is moved or copied. */
export async function isCatalogCurrent(layout: Layout, release: number): Promise<boolean> {
  // Views cannot name files that are only fetched, so a remote store has no catalog.
  if (!layout.store.isLocal) return true;
  const stamp = await readStamp(layout);
  return stamp?.root === layout.root && stamp.release === release && isUnmodified(layout, stamp);
}

/** Any table that the lake has ever had may have a view in an earlier catalog. */
function ownViews(snapshot: Snapshot): string[] {
  return [...new Set([...Object.keys(snapshot.release?.tables ?? {}), ...viewNames(snapshot)])];
}

/** Throws if `f1.duckdb` has changed in a way that no saved table explains. */
export async function verifyCatalog(snapshot: Snapshot): Promise<void> {
  const { layout, release } = snapshot;
  if (!(await exists(layout.catalog))) return;
  const stamp = await readStamp(layout);
  if (await isUnmodified(layout, stamp)) return;
  const contents = await examineCatalog(layout.catalog, ownViews(snapshot));
  // A stamp that is behind belongs to a writer that has yet to finish.
  if (contents === "damage" || (contents === "views only" && stamp?.release === release?.release)) {
    throw new DamageError(layout.catalog, "is not as it was written");
  }
}

/**
 * Replaces `f1.duckdb` whole, so that someone who has it open neither blocks a run nor sees half of one. What a user
 * saved in it is carried over. Returns a notice if the old file had to be kept as well.
 */
export async function refreshCatalog(
  snapshot: Snapshot,
  scratch: Staging,
  manifest: Manifest,
): Promise<string | undefined> {
  const { layout, release } = snapshot;
  if (!release || (await isCatalogCurrent(layout, release.release))) return undefined;
  // DuckDB takes a `?` in a database's path for the start of a query string, and then cannot checkpoint.
  const staging = await Staging.create(scratch.folder.includes("?") ? tmpdir() : scratch.folder);
  return snapshot.db.threads
    .for(0, () => replaceCatalog(snapshot, release.release, staging, manifest))
    .finally(() => staging.discard());
}

async function replaceCatalog(
  snapshot: Snapshot,
  release: number,
  staging: Staging,
  manifest: Manifest,
): Promise<string | undefined> {
  const { db, layout } = snapshot;
  const stamp = await readStamp(layout);
  const isUntouched = await isUnmodified(layout, stamp);
  const copy = staging.path("duckdb");
  const isThere = await copyIfPresent(layout.catalog, copy);
  await copyIfPresent(walOf(layout.catalog), walOf(copy));
  const contents = isThere && !isUntouched ? await examineCatalog(copy, ownViews(snapshot)) : undefined;

  const views = await signaturesOf(snapshot, manifest);
  const write = async (path: string, kept: Stamp["views"] | undefined): Promise<string> => {
    const stale = Object.keys(views).filter((name) => kept?.[name] !== views[name]);
    const gone = kept ? ownViews(snapshot).filter((name) => !views[name]) : [];
    const edits = gone.map((name) => `drop view if exists ${name}`);
    for (const name of stale) edits.push(await defineView(snapshot, name, manifest));
    await editCatalog(db, path, LAYERS.map((schema) => `create schema if not exists f1.${schema}`).join(";"), edits);
    return path;
  };
  const carryOver = (): Promise<string | undefined> =>
    write(copy, isUntouched ? stamp?.views : {}).catch((error: unknown) => {
      if (error instanceof DamageError || isSystemError(error)) throw error;
      return undefined;
    });
  const carried = isUntouched || contents === "saved objects" ? await carryOver() : undefined;
  const path = carried ?? (await write(staging.path("duckdb"), undefined));
  const sha256 = await hashFile(path);
  await syncFile(path);

  const notice =
    isThere && !carried && contents !== "views only"
      ? `f1.duckdb could not be carried over, and was written again. The old file is ${await setAside(layout, true)}.`
      : isThere && (await isInUse(snapshot, isUntouched))
        ? `f1.duckdb is open for writing. What that program saves from now on goes to ${await setAside(layout, false)}.`
        : undefined;
  await replaceWith(path, layout.catalog);
  await remove(walOf(layout.catalog));
  await replaceFile(layout.state("catalog.json"), sealJson({ root: layout.root, release, sha256, views }));
  return notice;
}

async function isInUse({ db, layout }: Snapshot, isUntouched: boolean): Promise<boolean> {
  if (isUntouched) return isOpenForWriting(db, layout.catalog);
  return (await examineCatalog(layout.catalog, [])) === "open for writing";
}

/** A second name for the very file, so that it outlives being replaced. */
async function setAside(layout: Layout, withWal: boolean): Promise<string> {
  const path = layout.aside(`f1-${new Date().toISOString().replace(/\D/g, "")}.duckdb`);
  await makeFolder(dirname(path));
  if (withWal) await copyIfPresent(walOf(layout.catalog), walOf(path));
  await linkIfAbsent(layout.catalog, path);
  return path;
}

async function signaturesOf(snapshot: Snapshot, manifest: Manifest): Promise<Stamp["views"]> {
  const signatures: Stamp["views"] = {};
  for (const name of viewNames(snapshot)) {
    const pin = snapshot.release?.tables[name];
    const source = pin ? [pin.version, pin.digest] : await selectView(snapshot, name, manifest);
    signatures[name] = hashOf(JSON.stringify([snapshot.layout.root, manifest.name_columns, source])).slice(0, 16);
  }
  return signatures;
}

async function defineView(snapshot: Snapshot, name: string, manifest: Manifest): Promise<string> {
  const { description, columns = {} } = (await snapshot.state(name)) ?? {};
  // Each comment is a statement of its own, so they are kept to the tables that people browse.
  const isBrowsed = !name.startsWith("bronze.") && snapshot.rowCount(name) > 0;
  return [
    `create or replace view ${name} as ${await selectView(snapshot, name, manifest)}`,
    ...commentsOn(name, description, isBrowsed ? columns : {}),
  ].join(";\n");
}

/** The statements that give a view and its columns their descriptions. */
export function commentsOn(view: string, description: string | undefined, columns: Columns): string[] {
  return [
    ...(description ? [`comment on view ${view} is ${literal(description)}`] : []),
    ...Object.entries(columns).map(
      ([column, { description }]) => `comment on column ${view}.${quoteName(column)} is ${literal(description)}`,
    ),
  ];
}
