import { dirname, join, relative, sep } from "node:path";
import { type BucketSettings, type Environment, readBucketSettings } from "../../common/settings.js";
import { factsOf, makeFolder, remove, replaceWith, withPartial, writeUnsynced } from "../store/durable-file.js";
import type { Facts, Store, WantedFile } from "../store/store.js";
import { Cache } from "./cache.js";
import { BucketOutage, LostRace } from "./faults.js";
import { allOf, Objects, type Version } from "./objects.js";
import { WorkingFolder } from "./working-folder.js";

const APPEND_ATTEMPTS = 20;

/** A lake in a bucket, as one reader or writer sees it. A path stands for the object that has its name in the lake. */
export class BucketStore implements Store {
  readonly objects: Objects;
  readonly cache: Cache;
  readonly settings: BucketSettings;
  readonly folder: WorkingFolder;
  /** Set by those who judge the bucket's own bytes, before they read any. */
  ignoresCache = false;
  /** Why a file could not be fetched. Whoever went on without it must not publish. */
  failure: unknown;
  private readonly versions = new Map<string, Promise<Version | undefined>>();
  private readonly listedEtags = new Map<string, string>();
  private readonly fetched = new Map<string, Promise<boolean>>();

  constructor(
    readonly location: string,
    env: Environment,
  ) {
    this.settings = readBucketSettings(env);
    this.objects = new Objects(location, this.settings);
    this.cache = new Cache(this.settings.cacheDir, this.settings.cacheBytes);
    this.folder = new WorkingFolder(location);
  }

  /** An object is asked for once, until it is listed with another ETag or forgotten. */
  async read(path: string): Promise<Buffer | undefined> {
    return (await this.version(this.nameOf(path)))?.content;
  }

  readAhead(paths: readonly string[]): void {
    for (const path of paths) this.read(path).catch(() => undefined);
  }

  forget(path: string): void {
    this.versions.delete(this.nameOf(path));
    this.listedEtags.delete(this.nameOf(path));
  }

  facts(path: string): Promise<Facts | undefined> {
    return this.objects.head(this.nameOf(path));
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

  async walk(folder: string): Promise<Map<string, Facts>> {
    const found = await this.objects.list(this.nameOf(folder), true);
    return new Map([...found].map(([name, facts]) => [join(folder, name), facts]));
  }

  async fetch(files: readonly WantedFile[]): Promise<boolean> {
    const fetchOnce = (file: WantedFile): Promise<boolean> =>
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

  /** Throws if another writer has changed the object since it was read here. */
  async write(path: string, content: Buffer): Promise<void> {
    const name = this.nameOf(path);
    const condition = this.versions.has(name) ? ((await this.version(name))?.etag ?? null) : undefined;
    if (!(await this.put(name, content, condition)) && !(await this.read(path))?.equals(content)) {
      throw new LostRace(this.location);
    }
    if (this.fetched.delete(path)) await remove(path);
  }

  copyIn(from: string, to: string): Promise<void> {
    return this.objects.upload(from, this.nameOf(to));
  }

  /** `text` must differ from all that was appended before, which is how a lost answer is told from a lost race. */
  async append(path: string, text: string): Promise<void> {
    const name = this.nameOf(path);
    for (let attempt = 0; attempt < APPEND_ATTEMPTS; attempt++) {
      const { content = Buffer.alloc(0), etag = null } = (await this.version(name)) ?? {};
      if (content.includes(text) || (await this.put(name, Buffer.concat([content, Buffer.from(text)]), etag))) return;
    }
    throw new BucketOutage(`Other writers kept changing ${this.location}/${name}. Try later.`);
  }

  async move(from: string, to: string): Promise<void> {
    await this.fetch([{ path: from }]);
    await this.copyIn(from, to);
    await this.remove([from]);
  }

  async remove(paths: readonly string[]): Promise<void> {
    await allOf(paths.map((path) => this.objects.delete(this.nameOf(path))));
    for (const path of paths) this.forget(path);
  }

  /** Uploads a new data file, which then need not be downloaded. */
  async add(from: string, to: string, sha256: string): Promise<void> {
    await this.copyIn(from, to);
    await this.cache.keep(sha256, from, (await factsOf(from))?.size ?? 0);
  }

  /** Frees the disk of a file that was fetched. */
  async drop(path: string): Promise<void> {
    this.fetched.delete(path);
    await remove(path);
  }

  /** What was remembered under `key` for this lake. */
  async recall(key: readonly unknown[]): Promise<Buffer | undefined> {
    return this.ignoresCache ? undefined : this.cache.recall(this.keyOf(key));
  }

  remember(key: readonly unknown[], content: Buffer): Promise<void> {
    return this.cache.remember(this.keyOf(key), content);
  }

  async close(): Promise<void> {
    this.folder.remove();
    await this.cache.trim();
  }

  nameOf(path: string): string {
    return relative(this.folder.path, path).replaceAll(sep, "/");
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
      const content = etag && (await this.recall([name, etag]));
      if (etag && content) return { content, etag };
      const version = await this.objects.get(name);
      if (etag && version) await this.remember([name, version.etag], version.content);
      return version;
    });
  }

  private async put(name: string, content: Buffer, condition: string | null | undefined): Promise<boolean> {
    this.versions.delete(name);
    this.listedEtags.delete(name);
    const etag = await this.objects.put(name, content, condition);
    if (etag === undefined) return false;
    this.versions.set(name, Promise.resolve({ content, etag }));
    if (condition) await this.cache.forget(this.keyOf([name, condition]));
    await this.remember([name, etag], content);
    return true;
  }

  /** A file that is damaged in the bucket is put in place as it is, for the checks to describe, and is not cached. */
  private async fetchFile({ path, sha256 }: WantedFile): Promise<boolean> {
    await this.makeFolder(dirname(path));
    return withPartial(path, async (partial) => {
      if (sha256 && !this.ignoresCache && (await this.cache.lend(sha256, partial))) {
        await replaceWith(partial, path);
        return true;
      }
      let found = await this.objects.download(this.nameOf(path), partial);
      // The line may be at fault rather than the object.
      if (found && sha256 && found.sha256 !== sha256) found = await this.objects.download(this.nameOf(path), partial);
      if (!found) return false;
      await replaceWith(partial, path);
      if (found.sha256 === sha256) await this.cache.keep(sha256, path, found.bytes);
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
