import { dirname, join } from "node:path";
import { missingFile } from "./damage.js";
import {
  appendText,
  copyIfPresent,
  factsOf,
  listFolder,
  makeFolder,
  readBytes,
  remove,
  replaceFile,
  replaceWith,
  syncFile,
  withPartial,
} from "./durable-file.js";
import type { Facts, Store } from "./store.js";

/** A lake on a disk, whose files are at their paths already. */
export const folderStore: Store = {
  read: readBytes,
  readAhead() {},
  async facts(path) {
    const stats = await factsOf(path);
    return stats?.isFile() ? { bytes: stats.size, modifiedAt: stats.mtimeMs } : undefined;
  },
  list: listFolder,
  async walk(folder) {
    const found = new Map<string, Facts>();
    for (const path of (await listFolder(folder)).map((name) => join(folder, name))) {
      const facts = await this.facts(path);
      for (const [inner, its] of facts ? [[path, facts] as const] : await this.walk(path)) found.set(inner, its);
    }
    return found;
  },
  fetch: async () => false,
  fetchFolder: async (folder, isWanted) => (await listFolder(folder)).filter(isWanted),
  write: replaceFile,
  async copyIn(from, to) {
    await makeFolder(dirname(to));
    await withPartial(to, async (partial) => {
      if (!(await copyIfPresent(from, partial))) throw missingFile(from);
      await syncFile(partial);
      await replaceWith(partial, to);
    });
  },
  append: appendText,
  async move(from, to) {
    await makeFolder(dirname(to));
    await replaceWith(from, to);
  },
  async remove(paths) {
    for (const path of paths) await remove(path);
  },
};
