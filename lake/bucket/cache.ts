import fs from "node:fs/promises";
import { join } from "node:path";
import { isInFuture } from "../../common/clock.js";
import { listFolder, makeFolder, readBytes, remove, statIfPresent, withPartial } from "../store/durable-file.js";
import { hashFile, hashOf } from "../store/hash.js";

const HASH_LENGTH = 64;
/** Nothing else in the folder is ever deleted. */
const ENTRY = /^[0-9a-f]{64}\.(parquet|record)(\.[0-9a-f-]{36}\.partial)?$/;

/**
 * Copies of what buckets hold, shared by processes and lakes. An entry is named by its content or its version, so none
 * is ever out of date, and is hashed on every use. Whatever goes wrong here is a miss.
 */
export class Cache {
  private addedBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly limitBytes: number,
  ) {}

  /** Puts the data file with this hash at `to`. Returns whether it had it whole. */
  async getFile(sha256: string, to: string): Promise<boolean> {
    const entry = this.dataEntry(sha256);
    const isIntact = await linkOrCopy(entry, to).then(
      async () => (await hashFile(to)) === sha256,
      () => undefined,
    );
    if (isIntact) await touch(entry);
    else await remove(to);
    if (isIntact === false) await remove(entry).catch(ignore);
    return isIntact === true;
  }

  putFile(sha256: string, from: string, bytes: number): Promise<void> {
    return this.add(this.dataEntry(sha256), bytes, (partial) => linkOrCopy(from, partial));
  }

  /** `key` holds all that the content depends on. */
  async getRecord(key: string): Promise<Buffer | undefined> {
    const stored = await readBytes(this.recordEntry(key)).catch(ignore);
    const content = stored?.subarray(HASH_LENGTH);
    if (!content || stored?.toString("latin1", 0, HASH_LENGTH) !== hashOf(content)) return undefined;
    await touch(this.recordEntry(key));
    return content;
  }

  putRecord(key: string, content: Buffer): Promise<void> {
    const stored = Buffer.concat([Buffer.from(hashOf(content)), content]);
    return this.add(this.recordEntry(key), stored.length, (partial) => fs.writeFile(partial, stored));
  }

  /** For a version that has been replaced. */
  async deleteRecord(key: string): Promise<void> {
    await remove(this.recordEntry(key)).catch(ignore);
  }

  /** Drops what was used longest ago, until the rest is within the limit. */
  async trim(): Promise<void> {
    if (this.addedBytes === 0) return;
    this.addedBytes = 0;
    const entries = [];
    for (const name of ((await listFolder(this.folder).catch(ignore)) ?? []).filter((each) => ENTRY.test(each))) {
      const stats = await statIfPresent(join(this.folder, name)).catch(ignore);
      if (stats) entries.push({ name, bytes: stats.size, usedAt: isInFuture(stats.mtimeMs) ? 0 : stats.mtimeMs });
    }
    let total = 0;
    for (const { name, bytes } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      total += bytes;
      if (total > this.limitBytes) await remove(join(this.folder, name)).catch(ignore);
    }
  }

  private async add(entry: string, bytes: number, fill: (partial: string) => Promise<void>): Promise<void> {
    if (bytes > this.limitBytes) return;
    const place = async (partial: string): Promise<void> => {
      await makeFolder(this.folder, 0o700);
      await fill(partial);
      await fs.rename(partial, entry);
    };
    await withPartial(entry, place).catch(ignore);
    this.addedBytes += bytes;
    if (this.addedBytes > this.limitBytes / 10) await this.trim();
  }

  private dataEntry(sha256: string): string {
    // The hash comes from the bucket, so it is not trusted to be a file's name.
    return join(this.folder, `${hashOf(sha256)}.parquet`);
  }

  private recordEntry(key: string): string {
    return join(this.folder, `${hashOf(key)}.record`);
  }
}

export function linkOrCopy(from: string, to: string): Promise<void> {
  return fs.link(from, to).catch(() => fs.copyFile(from, to, fs.constants.COPYFILE_EXCL));
}

function touch(path: string): Promise<void> {
  return fs.utimes(path, new Date(), new Date()).catch(ignore);
}

function ignore(): undefined {
  return undefined;
}
