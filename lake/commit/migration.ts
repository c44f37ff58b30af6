import { join } from "node:path";
import { hasCheckpoint } from "../delta/checkpoint.js";
import type { DataFile } from "../delta/table-state.js";
import type { Database } from "../duckdb/database.js";
import { findDamagedFiles } from "../read/damaged-files.js";
import { type Release, readHistory } from "../read/releases.js";
import { Snapshot } from "../read/snapshot.js";
import { unlessDamaged } from "../store/damage.js";
import { statIfPresent } from "../store/durable-file.js";
import { hashFile } from "../store/hash.js";
import { type InheritedHashes, writeInheritedHashes } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";
import type { Draft } from "./draft.js";

// From format 1 to 2, in three steps that each happen whole or not at all and change no published file: the hashes
// of what is there are listed, lake.json names the new format, and one release restates every table.

/** What is damaged gets no hash, so that it can still be restored from a backup. */
export function recordInheritedHashes(db: Database, layout: Layout, latest: Release): Promise<void> {
  return writeInheritedHashes(layout, async () => {
    const hashes: InheritedHashes = {};
    const record = async (path: string): Promise<void> => {
      await layout.store.fetch([{ path }]);
      if ((await statIfPresent(path))?.isFile()) hashes[layout.nameOf(path)] = await hashFile(path);
    };
    const { releases, damage } = await readHistory(layout, latest);
    for (const { release } of releases) await record(layout.release(release));
    for (const { path } of damage) hashes[layout.nameOf(path)] = null;

    const snapshot = new Snapshot(db, layout, latest);
    for (const [table, { version }] of Object.entries(latest.tables)) {
      const state = await unlessDamaged(snapshot.state(table));
      const damaged = state && [...(await findDamagedFiles(snapshot, table, state.files)).keys()];
      if (!damaged || damaged.length > 0) {
        for (let at = 0; at <= version; at++) {
          hashes[layout.nameOf(layout.logEntry(table, at))] = null;
          if (hasCheckpoint(at)) hashes[layout.nameOf(layout.checkpoint(table, at))] = null;
        }
        continue;
      }
      for (const folder of [layout.table(table), layout.log(table)]) {
        for (const name of await layout.store.list(folder)) await record(join(folder, name));
      }
    }
    return hashes;
  });
}

/** Restates the tables that are still of format 1. One that is damaged, or that another program wrote to, waits. */
export async function adoptTables(draft: Draft): Promise<void> {
  const { base, layout } = draft;
  for (const [table, { version, digest, retired }] of Object.entries(base.release?.tables ?? {})) {
    const state = digest ? undefined : await unlessDamaged(base.state(table));
    if (!state || (await layout.store.stat(layout.logEntry(table, version + 1)))) continue;
    if ((await findDamagedFiles(base, table, state.files)).size > 0) continue;
    const files: DataFile[] = [];
    for (const file of state.files) {
      files.push({ ...file, sha256: file.sha256 ?? (await hashFile(layout.dataFile(table, file.name))) });
    }
    await draft.put(table, { ...state, files }, { retired });
  }
}
