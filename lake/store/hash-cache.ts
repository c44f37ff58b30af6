import type { Stats } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { isInFuture } from "../../common/clock.js";
import { readJsonIfValid, replaceFile, statIfPresent } from "./durable-file.js";
import { hashOf } from "./hash.js";

/** A disk can lose a bit without any write, so even a file that nothing touched is hashed again after this long. */
const REMEMBERED_FOR_MS = 24 * 3_600_000;
/** File times are coarse, so a second write this soon after the first might not show. */
const SETTLED_AFTER_MS = 2000;

/** Any write changes this: unlike the modification time, the change time cannot be set back. */
export function signatureOf({ ino, size, mtimeMs, ctimeMs }: Stats, sha256: string): string {
  return [sha256, ino, size, mtimeMs, ctimeMs].join();
}

/** Which of one folder's files matched their hashes lately. It is kept outside the lake, and may be lost at any time. */
export class HashCache {
  private isChanged = false;

  private constructor(
    private readonly path: string,
    private readonly checkedAt: Map<string, number>,
  ) {}

  static async open(folder: string): Promise<HashCache> {
    const user = process.getuid?.();
    const path = join(tmpdir(), `f1lake-hashed-${hashOf(`${user} ${folder}`).slice(0, 32)}.json`);
    const read = async (): Promise<[string, number][] | undefined> =>
      user === undefined || (await statIfPresent(path))?.uid === user
        ? readJsonIfValid(path, z.array(z.tuple([z.string(), z.number()])))
        : undefined;
    const all = (await read().catch(() => undefined)) ?? [];
    return new HashCache(path, new Map(all.filter(([, at]) => !isInFuture(at) && Date.now() - at < REMEMBERED_FOR_MS)));
  }

  has(signature: string): boolean {
    return this.checkedAt.has(signature);
  }

  add(signature: string, { ctimeMs }: Stats): void {
    if (Math.abs(Date.now() - ctimeMs) < SETTLED_AFTER_MS) return;
    this.checkedAt.set(signature, Date.now());
    this.isChanged = true;
  }

  async save(): Promise<void> {
    if (this.isChanged) await replaceFile(this.path, JSON.stringify([...this.checkedAt])).catch(() => undefined);
  }
}
