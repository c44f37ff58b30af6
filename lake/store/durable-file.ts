import { randomUUID } from "node:crypto";
import { link, mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { z } from "zod";
import { codeOf, LakeError } from "../../common/errors.js";

const NO_HARD_LINKS = new Set(["EPERM", "ENOTSUP", "EOPNOTSUPP", "ENOSYS", "EISDIR"]);

export async function syncFile(path: string): Promise<void> {
  const handle = await open(path, "r+");
  await handle.sync().finally(() => handle.close());
}

/** Makes new names in a folder survive a power cut. Windows has no such call and needs none. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(path, "r");
  await handle.sync().finally(() => handle.close());
}

/** Readers see the old content or the new, never a mix. */
export async function replaceFile(path: string, content: string): Promise<void> {
  const partial = `${path}.${randomUUID()}.partial`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(partial, content, { flush: true });
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}

/** Gives `from` the name `to` unless that name is taken, which a plain rename would overwrite silently. */
export async function claimName(from: string, to: string): Promise<boolean> {
  try {
    await link(from, to);
  } catch (error) {
    if (await exists(to)) return false;
    if (!NO_HARD_LINKS.has(codeOf(error) ?? "")) throw error;
    // On exFAT and some network shares, the writer's lock is what keeps this rename safe.
    await rename(from, to);
  }
  return true;
}

/** Resolves to `undefined` when the file or folder is not there. */
export async function ifPresent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

export async function exists(path: string): Promise<boolean> {
  return (await ifPresent(stat(path))) !== undefined;
}

export async function listFolder(path: string): Promise<string[]> {
  return ((await ifPresent(readdir(path))) ?? []).sort();
}

export function damagedFile(path: string, problem: string): LakeError {
  return new LakeError(`${path} is ${problem}. Restore it from a backup; \`f1lake verify\` lists all damage.`);
}

export function parseJson<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Reads a file that the lake depends on: absent is `undefined`, unreadable is an error. */
export async function readRecord<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const text = await ifPresent(readFile(path, "utf8"));
  if (text === undefined) return undefined;
  const record = parseJson(text, schema);
  if (record === undefined) throw damagedFile(path, "damaged");
  return record;
}

/** Reads bookkeeping that the lake can do without: absent and unreadable are both `undefined`. */
export async function readHint<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  return parseJson((await ifPresent(readFile(path, "utf8"))) ?? "", schema);
}
