import { appendFileSync, createReadStream, createWriteStream, writeFileSync } from "node:fs";
import { rm, stat, statfs } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";
import type { ReadEntry } from "tar";
import type { Entry, ZipFile } from "yauzl";
import { LakeError, messageOf } from "../../common/errors.js";
import { size } from "../../common/wording.js";
import { firstBytes } from "./decode.js";
import type { Reading } from "./sheet.js";

export const MAX_FILES = 10_000;
/** Tables of text shrink about tenfold. Above a small size, far more than that is not data. */
const MAX_RATIO = 200;
const ANY_RATIO_BYTES = 50_000_000;
const SYMBOLIC_LINK = 0o120000;

export interface ZipEntry {
  readonly name: string;
  /** Its size once unpacked. */
  readonly bytes: number;
  /** Unpacks it to a scratch file. The entry's own name never becomes a path. */
  extract(): Promise<string>;
}

/** Unpacks the archives of one import, within one allowance of bytes. */
export class Unpacker {
  private unpackedBytes = 0;
  private readonly archives: ZipFile[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly maxBytes: number,
  ) {}

  async listZip(path: string): Promise<ZipEntry[]> {
    const { default: yauzl } = await import("yauzl");
    const entries: ZipEntry[] = [];
    try {
      const zip = await yauzl.openPromise(path, { autoClose: false });
      this.archives.push(zip);
      if (zip.entryCount > MAX_FILES) throw tooManyFiles();
      for await (const entry of zip.eachEntry()) {
        const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === SYMBOLIC_LINK;
        if (!isLink)
          entries.push({
            name: entry.fileName,
            bytes: entry.uncompressedSize,
            extract: () => this.extract(zip, entry),
          });
      }
    } catch (error) {
      throw error instanceof LakeError ? error : damaged(error);
    }
    return entries;
  }

  /** A tar file has no index, so the files that `isWanted` picks are unpacked as it is read. It may be gzipped. */
  async listTar(path: string, isWanted: (name: string) => boolean): Promise<ZipEntry[]> {
    const { list } = await import("tar");
    const tar = isGzip(await firstBytes(path, 2)) ? await this.gunzip(path) : path;
    const entries: ZipEntry[] = [];
    const onReadEntry = (entry: ReadEntry): void => {
      if (entry.type !== "File") return;
      if (entries.length >= MAX_FILES) throw tooManyFiles();
      const [name, copy] = [entry.path.replace(/^\.\//, ""), this.reading.scratchPath("unpacked")];
      entries.push({ name, bytes: entry.size, extract: async () => copy });
      if (!isWanted(name)) return;
      writeFileSync(copy, "");
      entry.on("data", (chunk) => appendFileSync(copy, chunk));
    };
    // Read in one go, so that whatever fails is thrown here.
    await this.copying((async () => list({ file: tar, sync: true, strict: true, onReadEntry }))());
    if (tar !== path) await rm(tar);
    return entries;
  }

  async gunzip(path: string): Promise<string> {
    const { size: packedBytes } = await stat(path);
    const copy = this.reading.scratchPath("unpacked");
    let written = 0;
    const count = async function* (this: Unpacker, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        written += chunk.length;
        this.allow(chunk.length, written, packedBytes);
        yield chunk;
      }
    }.bind(this);
    const gunzip = zlib.createGunzip({ chunkSize: 256 * 1024 });
    await this.copying(pipeline(createReadStream(path), gunzip, count, createWriteStream(copy), this.stoppable));
    return copy;
  }

  close(): void {
    for (const zip of this.archives) zip.close();
  }

  private get stoppable(): { signal: AbortSignal } {
    return { signal: this.reading.signal };
  }

  /** yauzl stops an entry that outgrows its stated size, so the limits can be applied before reading it. */
  private async extract(zip: ZipFile, entry: Entry): Promise<string> {
    if (entry.isEncrypted()) throw new LakeError("it is protected by a password. Unpack it yourself first.");
    this.allow(entry.uncompressedSize, entry.uncompressedSize, entry.compressedSize);
    const copy = this.reading.scratchPath("unpacked");
    const { bavail, bsize } = await statfs(dirname(copy));
    if (entry.uncompressedSize > bavail * bsize) {
      throw new LakeError(`it needs ${size(entry.uncompressedSize)}, more than the lake's disk has free. Make room.`);
    }
    const unpack = async (): Promise<void> =>
      pipeline(await zip.openReadStreamPromise(entry), checked(entry.crc32), createWriteStream(copy), this.stoppable);
    await this.copying(unpack());
    return copy;
  }

  private allow(moreBytes: number, fileBytes: number, packedBytes: number): void {
    this.unpackedBytes += moreBytes;
    const remedy = "If it is what you want, unpack it yourself and import the folder.";
    if (this.unpackedBytes > this.maxBytes) {
      throw new LakeError(`it unpacks to more than this source's limit of ${size(this.maxBytes)}. ${remedy}`);
    }
    if (fileBytes > ANY_RATIO_BYTES && fileBytes > packedBytes * MAX_RATIO) {
      throw new LakeError(`it unpacks to more than ${MAX_RATIO} times its size. ${remedy}`);
    }
  }

  private async copying(work: Promise<void>): Promise<void> {
    try {
      await work;
    } catch (error) {
      const isNotTheArchive = error instanceof LakeError || this.reading.signal.aborted || "syscall" in Object(error);
      throw isNotTheArchive ? error : damaged(error);
    }
  }
}

/** Whether a file that starts with these bytes is a tar archive, gzipped or not. */
export function isTar(start: Buffer): boolean {
  try {
    const plain = isGzip(start) ? zlib.gunzipSync(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH }) : start;
    // The header ends its first field with a zero byte, which no text has.
    return plain.toString("latin1", 257, 262) === "ustar" && plain.subarray(0, 257).includes(0);
  } catch {
    return false;
  }
}

function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

function tooManyFiles(): LakeError {
  return new LakeError(`it holds more than ${MAX_FILES} files. Unpack those you need.`);
}

/** yauzl leaves the checksum to its caller. Node has had the function since 20.15. */
function checked(expected: number): (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer> {
  if (!zlib.crc32) return (chunks) => chunks;
  return async function* (chunks) {
    let crc = 0;
    for await (const chunk of chunks) {
      crc = zlib.crc32(chunk, crc);
      yield chunk;
    }
    if (crc !== expected) throw new Error("wrong checksum");
  };
}

function damaged(error: unknown): LakeError {
  return new LakeError(`the archive is damaged, cut short or unsafe (${messageOf(error)}). Download it again.`);
}
