import { statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { allOf } from "../../common/promises.js";
import { type BucketSettings, type Environment, readBucketSettings } from "../../common/settings.js";
import { WriteConflict } from "../store/committer.js";
import {
  makeFolder,
  nameWithin,
  remove,
  replaceWith,
  statIfPresent,
  withPartial,
  writeUnsynced,
} from "../store/durable-file.js";
import type { DiskUse, FileInfo, FileRef, Store } from "../store/store.js";
import { Cache } from "./cache.js";
import { BucketUnavailableError, ConditionsError } from "./errors.js";
import { ObjectClient, type Version } from "./object-client.js";
import { probeConditions } from "./probe.js";
import { WorkingFolder } from "./working-folder.js";

const APPEND_ATTEMPTS = 20;

/** A lake in a bucket, as one reader or writer sees it. A path stands for the object that has its name in the lake. */
export class BucketStore implements Store {
  readonly isLocal = false;
  readonly objects: ObjectClient;
  readonly settings: BucketSettings;
  /** Why a fetch, a commit or a true condition failed. Whoever went on without it must not publish. */
  failure: unknown;
  private readonly files: Cache;
  private readonly folder: WorkingFolder;
  private probe: Promise<void> | undefined;
  private readonly versions = new Map<string, Promise<Version | undefined>>();
  private readonly listedEtags = new Map<string, string>();
  private readonly fetched = new Map<string, Promise<boolean>>();

  constructor(
    readonly location: string,
    env: Environment,
    private readonly ignoresCache = false,
  ) {
    this.settings = readBucketSettings(env);
    this.objects = new ObjectClient(location, this.settings);
    this.files = new Cache(this.settings.cacheDir, this.settings.cacheBytes);
    this.folder = new WorkingFolder(location);
  }

  get root(): string {
    return this.folder.path;
  }

  readonly cache = {
    get: async (key: readonly unknown[]) => (this.ignoresCache ? undefined : this.files.getRecord(this.keyOf(key))),
    set: (key: readonly unknown[], value: Buffer) => this.files.putRecord(this.keyOf(key), value),
  };

  /** An object is asked for once, until it is listed with another ETag or invalidated. */
  async read(path: string): Promise<Buffer | undefined> {
    return (await this.version(this.nameOf(path)))?.content;
  }

  readAhead(paths: readonly string[]): void {
    for (const path of paths) this.read(path).catch(() => undefined);
  }

  invalidate(name: string): void {
    this.versions.delete(name);
    this.listedEtags.delete(name);
  }

  stat(path: string): Promise<FileInfo | undefined> {
    return this.objects.head(this.nameOf(path));
  }

  async hasFolder(path: string): Promise<boolean> {
    return (await this.walk(path)).size > 0;
  }

  async list(folder: string): Promise<string[]> {
    const found = await this.objects.list(this.nameOf(folder));
    for (const [file, { etag }] of found) {
      const name = this.nameOf(join(folder, file));
      const known = this.versions.get(name);
      if (known && (await known.catch(() => undefined))?.etag !== etag) this.versions.delete(name);
      this.listedEtags.set(name, etag);
    }
    return [...found.keys()].sort();
  }

  async walk(folder: string): Promise<Map<string, FileInfo>> {
    const found = await this.objects.list(this.nameOf(folder), true);
    return new Map([...found].map(([name, info]) => [join(folder, name), info]));
  }

  async fetch(files: readonly FileRef[]): Promise<boolean> {
    const fetchOnce = (file: FileRef): Promise<boolean> =>
      this.once(this.fetched, file.path, () => this.fetchFile(file));
    return (await allOf(files.map(fetchOnce))).every(Boolean);
  }

  async fetchFolder(folder: string, isWanted: (name: string) => boolean): Promise<string[]> {
    const names = (await this.list(folder)).filter(isWanted);
    await this.makeFolder(folder);
    const place = async (path: string): Promise<void> => writeUnsynced(path, (await this.read(path)) ?? "");
    await allOf(names.map((name) => place(join(folder, name))));
    return names;
  }

  async write(path: string, content: Buffer): Promise<void> {
    await this.requireConditions();
    if (!(await this.replace(path, content))) throw new WriteConflict(this.location);
  }

  /** Returns false, and writes nothing, if another writer has changed the object since it was read here. */
  async replace(path: string, content: Buffer): Promise<boolean> {
    const name = this.nameOf(path);
    const condition = this.versions.has(name) ? ((await this.version(name))?.etag ?? null) : undefined;
    if (!(await this.put(name, content, condition)) && !(await this.read(path))?.equals(content)) return false;
    if (this.fetched.has(path)) await this.evict(path);
    return true;
  }

  requireConditions(): Promise<void> {
    this.probe ??= probeConditions(this.objects);
    return this.probe;
  }

  copyIn(from: string, to: string): Promise<void> {
    return this.objects.upload(from, this.nameOf(to));
  }

  /** `text` must differ from all that was appended before, which is how a lost answer is told from a lost race. */
  async append(path: string, text: string): Promise<void> {
    if (text === "") return;
    const name = this.nameOf(path);
    for (let attempt = 0; attempt < APPEND_ATTEMPTS; attempt++) {
      const { content = Buffer.alloc(0), etag = null } = (await this.version(name)) ?? {};
      if (content.includes(text) || (await this.put(name, Buffer.concat([content, Buffer.from(text)]), etag))) return;
    }
    throw new BucketUnavailableError(`Other writers kept changing ${this.location}/${name}. Try later.`);
  }

  async move(from: string, to: string): Promise<void> {
    await this.fetch([{ path: from }]);
    await this.copyIn(from, to);
    await this.remove([from]);
  }

  async remove(paths: readonly string[]): Promise<void> {
    await allOf(paths.map((path) => this.objects.delete(this.nameOf(path))));
    for (const path of paths) this.invalidate(this.nameOf(path));
  }

  /** An object is durable once its PUT is answered. */
  async sync(): Promise<void> {}

  /** A bucket does not fill up, so the free space is that of the disk where its work is done. */
  async diskUse(): Promise<DiskUse> {
    const objects = [...(await this.objects.list("", true))];
    const under = (prefix: string): number =>
      objects.reduce((sum, [name, { bytes }]) => sum + (name.startsWith(prefix) ? bytes : 0), 0);
    const disk = await statfs(tmpdir());
    return {
      bronze_bytes: under("bronze/"),
      silver_bytes: under("silver/"),
      gold_bytes: under("gold/"),
      total_bytes: under(""),
      free_bytes: disk.bavail * disk.bsize,
    };
  }

  /** Uploads a new data file, which then need not be downloaded. */
  async add(from: string, to: string, sha256: string): Promise<void> {
    await this.copyIn(from, to);
    await this.files.putFile(sha256, from, (await statIfPresent(from))?.size ?? 0);
  }

  async evict(path: string): Promise<void> {
    this.fetched.delete(path);
    await remove(path);
  }

  async close(): Promise<void> {
    this.folder.remove();
    await this.files.trim();
  }

  nameOf(path: string): string {
    return nameWithin(this.root, path);
  }

  private keyOf(key: readonly unknown[]): string {
    return JSON.stringify([this.location, ...key]);
  }

  private async makeFolder(path: string): Promise<void> {
    this.folder.make();
    await makeFolder(path);
  }

  private version(name: string): Promise<Version | undefined> {
    return this.once(this.versions, name, async () => {
      const etag = this.listedEtags.get(name);
      const content = etag && (await this.cache.get([name, etag]));
      if (etag && content) return { content, etag };
      const version = await this.objects.get(name);
      if (etag && version) await this.cache.set([name, version.etag], version.content);
      return version;
    });
  }

  private async put(name: string, content: Buffer, condition: string | null | undefined): Promise<boolean> {
    this.invalidate(name);
    const etag = await this.objects.put(name, content, condition).catch((error: unknown) => {
      if (error instanceof ConditionsError) this.failure ??= error;
      throw error;
    });
    if (etag === undefined) return false;
    this.versions.set(name, Promise.resolve({ content, etag }));
    if (condition) await this.files.deleteRecord(this.keyOf([name, condition]));
    await this.cache.set([name, etag], content);
    return true;
  }

  /** A file that is damaged in the bucket is put in place as it is, for the checks to describe, and is not cached. */
  private async fetchFile({ path, sha256 }: FileRef): Promise<boolean> {
    await this.makeFolder(dirname(path));
    return withPartial(path, async (partial) => {
      if (sha256 && !this.ignoresCache && (await this.files.getFile(sha256, partial))) {
        await replaceWith(partial, path);
        return true;
      }
      let found = await this.objects.download(this.nameOf(path), partial);
      // The line may be at fault rather than the object.
      if (found && sha256 && found.sha256 !== sha256) found = await this.objects.download(this.nameOf(path), partial);
      if (!found) return false;
      await replaceWith(partial, path);
      if (found.sha256 === sha256) await this.files.putFile(sha256, path, found.bytes);
      return found.sha256 === sha256;
    });
  }

  /** Shares one answer among all who ask. A failure is not kept, so a reader that stays open recovers. */
  private once<T>(answers: Map<string, Promise<T>>, key: string, ask: () => Promise<T>): Promise<T> {
    const answer =
      answers.get(key) ??
      ask().catch((error: unknown) => {
        answers.delete(key);
        if (!key.startsWith("_ops/")) this.failure ??= error;
        throw error;
      });
    answers.set(key, answer);
    return answer;
  }
}
