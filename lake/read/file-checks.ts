import type { Stats } from "node:fs";
import { type DataFile, pathOf } from "../delta/table-state.js";
import { DamageError, missingFile } from "../store/damage.js";
import { statIfPresent } from "../store/durable-file.js";
import { hashFile } from "../store/hash.js";
import { HashCache, signatureOf } from "../store/hash-cache.js";
import type { Layout } from "../store/layout.js";

/** Up to this, hashing takes a few milliseconds, so nothing is taken from memory. */
const ALWAYS_HASHED_BYTES = 8 * 2 ** 20;

async function requireSize(path: string, { bytes }: DataFile): Promise<Stats> {
  const stats = await statIfPresent(path);
  if (!stats) throw missingFile(path);
  if (stats.size !== bytes) throw new DamageError(path, `has ${stats.size} bytes where the log says ${bytes}`);
  return stats;
}

/** Reads all of the file, whatever is remembered of it. A file of format 1 may have only a size to be held to. */
export async function verifyFile(path: string, file: DataFile): Promise<void> {
  await requireSize(path, file);
  if (file.sha256 && file.sha256 !== (await hashFile(path))) throw new DamageError(path, "does not match its hash");
}

/** Brings a table's files to this machine. Returns whether that showed them all to be whole. */
export async function fetchFiles(layout: Layout, table: string, files: readonly DataFile[]): Promise<boolean> {
  return layout.store.fetch(files.map(({ name, sha256 }) => ({ path: layout.dataFile(table, name), sha256 })));
}

/** Holds data files against their hashes before they are read: once for each reader or writer, unless they change. */
export class FileChecks {
  private readonly checks = new Map<string, Promise<void>>();

  /** With `usesCache`, a large set is spared the files that any process hashed lately and nothing wrote to since. */
  async require(layout: Layout, table: string, files: readonly DataFile[], usesCache: boolean): Promise<void> {
    const published = files.filter(({ stagedAt }) => !stagedAt);
    if (await fetchFiles(layout, table, published)) return;
    const folder = layout.table(table);
    const isLarge = published.reduce((sum, { bytes }) => sum + bytes, 0) > ALWAYS_HASHED_BYTES;
    const cache = usesCache && isLarge ? await HashCache.open(folder) : undefined;
    for (const file of published) {
      const path = pathOf(folder, file);
      const stats = await requireSize(path, file);
      const signature = signatureOf(stats, file.sha256 ?? file.name);
      if (cache?.has(signature)) continue;
      const check = this.checks.get(signature) ?? verifyFile(path, file);
      this.checks.set(signature, check);
      await check.catch((error: unknown) => {
        this.checks.delete(signature);
        throw error;
      });
      cache?.add(signature, stats);
    }
    await cache?.save();
  }
}
