import { createHash } from "node:crypto";
import { open, stat, writeFile } from "node:fs/promises";
import { addAbortSignal, type Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import pLimit from "p-limit";
import { allOf } from "../../common/promises.js";
import type { BucketSettings } from "../../common/settings.js";
import type { FileInfo } from "../store/store.js";
import { Connection } from "./connection.js";
import { ConditionsError, isAbsent, nameOf, statusOf } from "./errors.js";

export interface Version {
  readonly content: Buffer;
  readonly etag: string;
}

export interface Listed extends FileInfo {
  readonly etag: string;
}

/** The ETag that an object must have to be replaced, or null if there must be none. */
export type Condition = string | null;

const PART_BYTES = 8 * 2 ** 20;
/** Bounds the memory that large uploads take. */
const PARTS_AT_ONCE = 8;

/** The objects under a lake's prefix, by their names in the lake. */
export class ObjectClient {
  private readonly bucket: string;
  private readonly prefix: string;
  private readonly connection: Connection;
  private readonly limitParts = pLimit(PARTS_AT_ONCE);

  constructor(
    readonly location: string,
    settings: BucketSettings,
  ) {
    const [bucket = "", ...folders] = location.slice("s3://".length).split("/");
    this.bucket = bucket;
    this.prefix = folders.map((folder) => `${folder}/`).join("");
    this.connection = new Connection(bucket, settings);
  }

  get(name: string): Promise<Version | undefined> {
    return this.receive(name, async (chunks, etag) => ({ content: await buffer(chunks), etag }));
  }

  /** Streams an object to a file. Returns its hash and size, if it is there. */
  download(name: string, to: string): Promise<{ sha256: string; bytes: number } | undefined> {
    return this.receive(name, async (chunks) => {
      const hash = createHash("sha256");
      let bytes = 0;
      async function* hashed(): AsyncIterable<Buffer> {
        for await (const chunk of chunks) {
          hash.update(chunk);
          bytes += chunk.length;
          yield chunk;
        }
      }
      await writeFile(to, hashed());
      return { sha256: hash.digest("hex"), bytes };
    });
  }

  head(name: string): Promise<Listed | undefined> {
    const object = this.object(name);
    return this.connection.request("s3:GetObject", object.Key, ({ sdk, client, options }) =>
      client
        .send(new sdk.HeadObjectCommand(object), options)
        .then(({ ContentLength, ...rest }) => listed({ ...rest, Size: ContentLength }), unlessAbsent),
    );
  }

  /** The objects in a folder, by their names from there. With `isDeep`, those in its folders too. */
  async list(folder: string, isDeep = false): Promise<Map<string, Listed>> {
    // Folder markers, and keys that would lead out of a folder, are no files of a lake.
    return new Map([...(await this.listKeys(folder, isDeep))].filter(([name]) => !/(^|\/)\.{0,2}(\/|$)|\\/.test(name)));
  }

  /** With the markers that Hadoop leaves for folders. */
  async deleteFolder(folder: string): Promise<void> {
    await allOf([...(await this.listKeys(folder, true)).keys()].map((name) => this.delete(`${folder}/${name}`)));
  }

  private async listKeys(folder: string, isDeep: boolean): Promise<Map<string, Listed>> {
    const Prefix = this.prefix + (folder && `${folder}/`);
    const found = new Map<string, Listed>();
    let token: string | undefined;
    do {
      const input = { Bucket: this.bucket, Prefix, Delimiter: isDeep ? undefined : "/", ContinuationToken: token };
      const page = await this.connection.request("s3:ListBucket", Prefix, ({ sdk, client, options }) =>
        client.send(new sdk.ListObjectsV2Command(input), options),
      );
      for (const { Key = "", ...object } of page.Contents ?? []) found.set(Key.slice(Prefix.length), listed(object));
      token = page.NextContinuationToken;
    } while (token);
    return found;
  }

  /**
   * Returns the new ETag, or `undefined` if the condition did not hold. That may be the doing of this very call, in an
   * attempt whose answer was lost, so the caller must look at what is there.
   */
  async put(name: string, content: Buffer, condition?: Condition): Promise<string | undefined> {
    // Twice, since the object may have changed and changed back.
    for (let attempt = 0; attempt < 2; attempt++) {
      const etag = await this.tryPut(name, content, condition);
      if (etag !== undefined || !isMet(condition, await this.head(name))) return etag;
    }
    throw new ConditionsError(this.location, "refused a write whose condition was true");
  }

  /** Likewise, but takes the store's word that the condition did not hold. */
  tryPut(name: string, content: Buffer, condition?: Condition): Promise<string | undefined> {
    return this.putWith(name, condition, async () => content);
  }

  /** For a name that is never given to other content. */
  async upload(from: string, name: string): Promise<void> {
    const { size } = await stat(from);
    if (size <= PART_BYTES) await this.putWith(name, undefined, () => readPart(from, 0, size));
    else await this.uploadParts(from, name, size);
  }

  async delete(name: string): Promise<void> {
    const object = this.object(name);
    await this.connection.request("s3:DeleteObject", object.Key, ({ sdk, client, options }) =>
      client.send(new sdk.DeleteObjectCommand(object), options).catch(unlessAbsent),
    );
  }

  private object(name: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + name };
  }

  private receive<T>(
    name: string,
    take: (chunks: AsyncIterable<Buffer>, etag: string) => Promise<T>,
  ): Promise<T | undefined> {
    const object = this.object(name);
    return this.connection.request("s3:GetObject", object.Key, async ({ sdk, client, options, resetTimeout }) => {
      const reply = await client.send(new sdk.GetObjectCommand(object), options).catch(unlessAbsent);
      if (!reply) return undefined;
      const body = addAbortSignal(options.abortSignal, reply.Body as Readable);
      async function* chunks(): AsyncIterable<Buffer> {
        for await (const chunk of body) {
          resetTimeout();
          yield chunk;
        }
      }
      return take(chunks(), reply.ETag ?? "").finally(() => body.destroy());
    });
  }

  private putWith(
    name: string,
    condition: Condition | undefined,
    read: () => Promise<Buffer>,
  ): Promise<string | undefined> {
    const object = this.object(name);
    const conditions = condition === null ? { IfNoneMatch: "*" } : { IfMatch: condition };
    return this.connection.request("s3:PutObject", object.Key, async ({ sdk, client, options, resetTimeout }) => {
      const content = await read();
      resetTimeout(content.length);
      return client.send(new sdk.PutObjectCommand({ ...object, ...conditions, ...bodyOf(content) }), options).then(
        ({ ETag = "" }) => ETag,
        (error: unknown) => {
          // AWS answers If-Match on a missing key with 404.
          if (condition !== undefined && (statusOf(error) === 412 || isAbsent(error))) return undefined;
          throw error;
        },
      );
    });
  }

  private async uploadParts(from: string, name: string, size: number): Promise<void> {
    const object = this.object(name);
    const request: Connection["request"] = (...args) => this.connection.request(...args);
    const { UploadId } = await request("s3:PutObject", object.Key, ({ sdk, client, options }) =>
      client.send(new sdk.CreateMultipartUploadCommand(object), options),
    );
    const upload = { ...object, UploadId };
    const sendPart = (PartNumber: number): Promise<{ PartNumber: number; ETag?: string }> =>
      request("s3:PutObject", object.Key, async ({ sdk, client, options, resetTimeout }) => {
        const start = (PartNumber - 1) * PART_BYTES;
        const content = await readPart(from, start, Math.min(PART_BYTES, size - start));
        resetTimeout(content.length);
        const command = new sdk.UploadPartCommand({ ...upload, PartNumber, ...bodyOf(content) });
        return { PartNumber, ETag: (await client.send(command, options)).ETag };
      });
    try {
      const numbers = Array.from({ length: Math.ceil(size / PART_BYTES) }, (_, at) => at + 1);
      const Parts = await allOf(numbers.map((number) => this.limitParts(sendPart, number)));
      await request("s3:PutObject", object.Key, async ({ sdk, client, options, resetTimeout }) => {
        resetTimeout(PART_BYTES);
        const command = new sdk.CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } });
        await client.send(command, options).catch(async (error: unknown) => {
          // An earlier attempt may have completed it.
          if (nameOf(error) !== "NoSuchUpload") throw error;
          if ((await client.send(new sdk.HeadObjectCommand(object), options)).ContentLength !== size) throw error;
        });
      });
    } catch (error) {
      await request("s3:AbortMultipartUpload", object.Key, ({ sdk, client, options }) =>
        client.send(new sdk.AbortMultipartUploadCommand(upload), options),
      ).catch(() => undefined);
      throw error;
    }
  }
}

/** Stores and proxies differ in how they quote an ETag, and some mark it as weak. */
function isMet(condition: Condition | undefined, found: Listed | undefined): boolean {
  const bare = (etag: string): string => etag.replace(/^W\/|"/g, "");
  return condition && found ? bare(condition) === bare(found.etag) : !condition && !found;
}

function unlessAbsent(error: unknown): undefined {
  if (isAbsent(error)) return undefined;
  throw error;
}

function listed({ Size = 0, LastModified, ETag = "" }: { Size?: number; LastModified?: Date; ETag?: string }): Listed {
  // Listings may give fractions of a second where headers give none.
  return { bytes: Size, modifiedAt: Math.floor((LastModified?.getTime() ?? Date.now()) / 1000) * 1000, etag: ETag };
}

function bodyOf(content: Buffer): { Body: Buffer; ContentMD5: string } {
  return { Body: content, ContentMD5: createHash("md5").update(content).digest("base64") };
}

async function readPart(path: string, start: number, length: number): Promise<Buffer> {
  const file = await open(path);
  if (length === 0) return file.readFile().finally(() => file.close());
  return buffer(file.createReadStream({ start, end: start + length - 1, highWaterMark: Math.min(length, 2 ** 20) }));
}
