import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { dirname, relative, sep } from "node:path";
import { promisify } from "node:util";
import type * as z from "zod";
import { codeOf } from "../../common/errors.js";

// Quick calls are made in place: a trip to Node's thread pool costs more than they do, and waits behind DuckDB's queries.

const NO_HARD_LINKS = new Set(["EPERM", "ENOTSUP", "EOPNOTSUPP", "ENOSYS", "EISDIR"]);
/** How network shares say that they have no way to sync a folder. */
const NO_FOLDER_SYNC = new Set(["EINVAL", "ENOTSUP", "EOPNOTSUPP", "ENOSYS", "EBADF", "EISDIR"]);

async function sync(path: string, flags: string): Promise<void> {
  const descriptor = fs.openSync(path, flags);
  await promisify(fs.fsync)(descriptor).finally(() => fs.closeSync(descriptor));
}

export function syncFile(path: string): Promise<void> {
  return sync(path, "r+");
}

/** Makes new names in a folder survive a power cut. Windows has no such call and needs none. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  await sync(path, "r").catch((error: unknown) => {
    if (!NO_FOLDER_SYNC.has(codeOf(error) ?? "")) throw error;
  });
}

/** Returns the outermost folder that it had to make. */
export async function makeFolder(path: string, mode?: number): Promise<string | undefined> {
  return fs.mkdirSync(path, { recursive: true, mode });
}

/** For a file that nothing refers to yet. */
export async function writeUnsynced(path: string, content: string | Buffer): Promise<void> {
  fs.writeFileSync(path, content);
}

export async function appendText(path: string, text: string): Promise<void> {
  await makeFolder(dirname(path));
  fs.appendFileSync(path, text);
}

/** Overwrites `to` in place, and leaves it writable whatever `from` is. Returns whether `from` was there. */
export async function copyIfPresent(from: string, to: string): Promise<boolean> {
  const stats = await statIfPresent(from);
  if (!stats) return false;
  await fs.promises.copyFile(from, to);
  if ((stats.mode & 0o200) === 0) fs.chmodSync(to, stats.mode | 0o200);
  return true;
}

export async function remove(path: string): Promise<void> {
  fs.rmSync(path, { force: true });
}

export async function removeFolder(path: string): Promise<void> {
  fs.rmSync(path, { recursive: true, force: true });
}

/** Lends `use` a name beside `path`, and so on the same disk. `vacuum` clears up what a crash leaves under it. */
export async function withPartial<T>(path: string, use: (partial: string) => Promise<T>): Promise<T> {
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    return await use(partial);
  } finally {
    await remove(partial);
  }
}

/** Readers see the old content or the new, never a mix. */
export async function replaceFile(path: string, content: string | Buffer): Promise<void> {
  await makeFolder(dirname(path));
  await withPartial(path, async (partial) => {
    await writeUnsynced(partial, content);
    await syncFile(partial);
    fs.renameSync(partial, path);
  });
}

/** Puts the synced file `from` in the place of `to`, in one step. */
export async function replaceWith(from: string, to: string): Promise<void> {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    await acrossDisks(from, to, replaceWith);
    await remove(from);
  }
}

/** Gives `from` the name `to` unless that name is taken, which a plain rename would overwrite silently. */
export async function linkIfAbsent(from: string, to: string): Promise<boolean> {
  try {
    fs.linkSync(from, to);
  } catch (error) {
    if (await exists(to)) return false;
    if (codeOf(error) === "EXDEV") return acrossDisks(from, to, linkIfAbsent);
    if (!NO_HARD_LINKS.has(codeOf(error) ?? "")) throw error;
    // On exFAT and some network shares, the writer's lock is what keeps this rename safe.
    await replaceWith(from, to);
  }
  return true;
}

function acrossDisks<T>(from: string, to: string, place: (from: string, to: string) => Promise<T>): Promise<T> {
  return withPartial(to, async (partial) => {
    await fs.promises.copyFile(from, partial);
    await syncFile(partial);
    return place(partial, to);
  });
}

/** Throws unless files can be made in `folder`, or it can be made itself. */
export async function requireWritable(folder: string): Promise<void> {
  if (fs.lstatSync(folder, { throwIfNoEntry: false })) fs.accessSync(folder, fs.constants.W_OK);
  else await requireWritable(dirname(folder));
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

export function statIfPresent(path: string): Promise<fs.Stats | undefined> {
  return ifPresent((async () => fs.statSync(path))());
}

export async function exists(path: string): Promise<boolean> {
  return (await statIfPresent(path)) !== undefined;
}

export async function listFolder(path: string): Promise<string[]> {
  return (await ifPresent((async () => fs.readdirSync(path).sort())())) ?? [];
}

export function readBytes(path: string): Promise<Buffer | undefined> {
  return ifPresent((async () => fs.readFileSync(path))());
}

/** How a stored record refers to a file: the same wherever the lake is, and on any system. */
export function nameWithin(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, "/");
}

export function parseJson<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Reads bookkeeping that the lake can do without: absent and unreadable are both `undefined`. */
export async function readJsonIfValid<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  return parseJson(String((await readBytes(path)) ?? ""), schema);
}
