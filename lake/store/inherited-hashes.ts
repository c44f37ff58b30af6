import * as z from "zod";
import { DamageError, missingFile } from "./damage.js";
import { parseJson } from "./durable-file.js";
import { hashOf } from "./hash.js";
import type { Layout } from "./layout.js";
import { readManifest } from "./manifest.js";
import { hasSeal, isSealValid, sealJson } from "./seal.js";

/**
 * Format 1 recorded no hashes, and published files never change, so the migration lists the hashes of its files here.
 * Null stands for a file that was not whole then, and is taken on trust once it has been restored.
 */
export type InheritedHashes = Record<string, string | null>;

const listSchema = z.object({ hashes: z.record(z.string(), z.string().nullable()) });
const lists = new WeakMap<Layout, Promise<InheritedHashes | undefined>>();

/** `undefined` in a lake that is still of format 1. */
export function inheritedHashes(layout: Layout): Promise<InheritedHashes | undefined> {
  const list = lists.get(layout) ?? readList(layout);
  lists.set(layout, list);
  return list;
}

async function readList(layout: Layout): Promise<InheritedHashes | undefined> {
  const manifest = await readManifest(layout);
  if (manifest?.format_version === 1) return undefined;
  if (!manifest?.migrated_from) return {};
  const bytes = await layout.store.read(layout.inheritedHashes);
  if (!bytes) throw missingFile(layout.inheritedHashes);
  const list = isSealValid(bytes) && parseJson(String(bytes), listSchema);
  if (!list) throw new DamageError(layout.inheritedHashes);
  return list.hashes;
}

/** While `take` runs, the lake reads as one of format 1 does. */
export async function writeInheritedHashes(layout: Layout, take: () => Promise<InheritedHashes>): Promise<void> {
  lists.set(layout, Promise.resolve(undefined));
  try {
    await layout.store.write(layout.inheritedHashes, sealJson({ hashes: await take() }));
    await layout.store.sync(layout.releases);
  } finally {
    lists.delete(layout);
  }
}

/** Reads a release, log entry or checkpoint, and throws unless it is as it was written. */
export async function readVerified(layout: Layout, path: string): Promise<Buffer> {
  const bytes = await layout.store.read(path);
  if (!bytes) throw missingFile(path);
  if (hasSeal(bytes) ? isSealValid(bytes) : await isInherited(layout, path, bytes)) return bytes;
  throw new DamageError(path);
}

async function isInherited(layout: Layout, path: string, bytes: Buffer): Promise<boolean> {
  const hashes = await inheritedHashes(layout);
  return !hashes || [null, hashOf(bytes)].some((hash) => hash === hashes[layout.nameOf(path)]);
}
