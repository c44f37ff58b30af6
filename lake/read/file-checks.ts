import type { Stats } from "node:fs";
import { type DataFile, pathOf } from "../delta/table-state.js";
import { DamageError, missingFile } from "../store/damage.js";
import { factsOf } from "../store/durable-file.js";
import { hashFile } from "../store/hash.js";
import { HashMemory, signatureOf } from "../store/hash-memory.js";
import type { Layout } from "../store/layout.js";

/** Up to this, hashing takes a few milliseconds, so nothing is taken from memory. */
const ALWAYS_HASHED_BYTES = 8 * 2 ** 20;

async function requireSize(path: string, { bytes }: DataFile): Promise<Stats> {
  const facts = await factsOf(path);
  if (!facts) throw missingFile(path);
  if (facts.size !== bytes) throw new DamageError(path, `has ${facts.size} bytes where the log says ${bytes}`);
  return facts;
}

/** Reads all of the file, whatever is remembered of it. A file of format 1 may have only a size to be held to. */
export async function requireWhole(path: string, file: DataFile): Promise<void> {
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

  /** With `remembering`, a large set is spared the files that any process hashed lately and nothing wrote to since. */
  async require(layout: Layout, table: string, files: readonly DataFile[], remembering: boolean): Promise<void> {
    const published = files.filter(({ stagedAt }) => !stagedAt);
    if (await fetchFiles(layout, table, published)) return;
    const folder = layout.table(table);
    const isLarge = published.reduce((sum, { bytes }) => sum + bytes, 0) > ALWAYS_HASHED_BYTES;
    const memory = remembering && isLarge ? await HashMemory.open(folder) : undefined;
    for (const file of published) {
      const path = pathOf(folder, file);
      const facts = await requireSize(path, file);
      const signature = signatureOf(facts, file.sha256 ?? file.name);
      if (memory?.has(signature)) continue;
      const check = this.checks.get(signature) ?? requireWhole(path, file);
      this.checks.set(signature, check);
      await check.catch((error: unknown) => {
        this.checks.delete(signature);
        throw error;
      });
      memory?.add(signature, facts);
    }
    await memory?.save();
  }
}
