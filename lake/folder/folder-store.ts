import { dirname, join } from "node:path";
import { missingFile } from "../store/damage.js";
import {
  appendText,
  copyIfPresent,
  exists,
  listFolder,
  makeFolder,
  readBytes,
  remove,
  replaceFile,
  replaceWith,
  statIfPresent,
  syncFile,
  syncFolder,
  withPartial,
} from "../store/durable-file.js";
import type { DiskUse, FileInfo, Store } from "../store/store.js";
import { diskUse } from "./disk-use.js";

/** A lake on a disk, whose files are at their paths already. */
export class FolderStore implements Store {
  readonly isLocal = true;
  readonly read = readBytes;
  readonly hasFolder = exists;
  readonly list = listFolder;
  readonly write = replaceFile;
  readonly append = appendText;
  readonly sync = syncFolder;

  constructor(readonly root: string) {}

  readAhead(): void {}

  async stat(path: string): Promise<FileInfo | undefined> {
    const stats = await statIfPresent(path);
    return stats?.isFile() ? { bytes: stats.size, modifiedAt: stats.mtimeMs } : undefined;
  }

  async walk(folder: string): Promise<Map<string, FileInfo>> {
    const found = new Map<string, FileInfo>();
    for (const path of (await listFolder(folder)).map((name) => join(folder, name))) {
      const info = await this.stat(path);
      for (const [inner, its] of info ? [[path, info] as const] : await this.walk(path)) found.set(inner, its);
    }
    return found;
  }

  async fetch(): Promise<boolean> {
    return false;
  }

  async fetchFolder(folder: string, isWanted: (name: string) => boolean): Promise<string[]> {
    return (await listFolder(folder)).filter(isWanted);
  }

  async copyIn(from: string, to: string): Promise<void> {
    await makeFolder(dirname(to));
    await withPartial(to, async (partial) => {
      if (!(await copyIfPresent(from, partial))) throw missingFile(from);
      await syncFile(partial);
      await replaceWith(partial, to);
    });
  }

  async move(from: string, to: string): Promise<void> {
    await makeFolder(dirname(to));
    await replaceWith(from, to);
  }

  async remove(paths: readonly string[]): Promise<void> {
    for (const path of paths) await remove(path);
  }

  async evict(): Promise<void> {}

  diskUse(): Promise<DiskUse> {
    return diskUse(this.root);
  }

  async close(): Promise<void> {}
}
