import { basename, join, relative, sep } from "node:path";
import pLimit from "p-limit";
import { UsageError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import type { Environment } from "../../common/settings.js";
import { spareBronzeOf } from "../commit/spare-copies.js";
import { closeLake, LakeWriter, refuseForeignTables } from "../commit/writer.js";
import { checkpointFor } from "../delta/checkpoint.js";
import type { DataFile } from "../delta/table-state.js";
import { Database } from "../duckdb/database.js";
import { fetchFiles, verifyFile } from "../read/file-checks.js";
import { LakeReader } from "../read/reader.js";
import { leaseRelease } from "../read/reader-leases.js";
import { latestRelease, type Release, readHistory } from "../read/releases.js";
import { LEDGER } from "../read/spare.js";
import { DamageError, orDamage, unlessDamaged } from "../store/damage.js";
import { readVerified } from "../store/inherited-hashes.js";
import { Layout } from "../store/layout.js";
import { readManifest, writeManifest } from "../store/manifest.js";
import { sealJson } from "../store/seal.js";
import type { FileInfo } from "../store/store.js";
import { listLog, readTableHistory } from "./table-history.js";

export interface Copied {
  release: number;
  files: number;
  bytes: number;
  /** Files that the target had already. */
  present: number;
  /** Damaged files that only earlier releases need. */
  leftOut: number;
}

const FILES_AT_ONCE = 32;
/** These describe one machine's files and processes. */
const LOCAL_STATE = /^(catalog\.json|writer\..*)$|\.partial$/;

/**
 * Copies the releases that a lake keeps. The target shows nothing new until all that a release needs is there, and
 * takes no writer until the copy is complete. Repeating it carries on, or brings an earlier copy up to date.
 */
export async function copyLake(from: string, to: string, env: Environment): Promise<Copied> {
  const asFolder = (location: string): string => `${location.replaceAll(sep, "/")}/`;
  if (asFolder(from).startsWith(asFolder(to)) || asFolder(to).startsWith(asFolder(from))) {
    throw new UsageError(`${to} is ${from}, or one lies inside the other. Choose another place for the copy.`);
  }
  // Before the release is chosen, or the state might speak of loads that the copy lacks.
  const state = await readState(new Layout(from, env));
  const reader = await LakeReader.open(from, { env });
  const endLease = leaseRelease(from, 1);
  const target = new Layout(to, env);
  try {
    if (reader.manifest.format_version === 1) {
      throw new UsageError(`${from} has no hashes to check a copy by. Run \`f1lake rebuild\` on it first.`);
    }
    if (!(await readManifest(target))) await refuseForeignTables(target);
    const db = await Database.open();
    const copied = await target.committer
      .open(db, "copy")
      .then(() => new Copy(reader, target).run(state))
      .finally(() => closeLake(db, target));
    if (target.store.isLocal) await writeCatalog(to, reader);
    return copied;
  } finally {
    endLease();
    reader.close();
  }
}

async function readState(layout: Layout): Promise<Map<string, Buffer | undefined>> {
  const all = [...(await layout.store.walk(layout.state(""))).keys()];
  const names = all
    .map((path) => relative(layout.state(""), path))
    .filter((name) => !name.includes(sep) && !LOCAL_STATE.test(name));
  return new Map(await allOf(names.map(async (name) => [name, await layout.store.read(layout.state(name))] as const)));
}

async function writeCatalog(folder: string, { manifest }: LakeReader): Promise<void> {
  const writer = await LakeWriter.open(folder, { author: { command: "copy", run_id: "" }, claim: () => manifest });
  await writer.refreshCatalog().finally(() => writer.close());
}

class Copy {
  private readonly source: Layout;
  private readonly tally: Copied;
  private readonly limit = pLimit(FILES_AT_ONCE);
  private present = new Map<string, FileInfo>();

  constructor(
    private readonly reader: LakeReader,
    private readonly target: Layout,
  ) {
    this.source = reader.snapshot.layout;
    this.tally = { release: reader.release.release, files: 0, bytes: 0, present: 0, leftOut: 0 };
  }

  async run(state: ReadonlyMap<string, Buffer | undefined>): Promise<Copied> {
    const { source, target } = this;
    const { snapshot, release } = this.reader;
    const { copying: _, ...manifest } = this.reader.manifest;
    const { releases, damage } = await readHistory(source, release);
    const copying = (await snapshot.state(LEDGER))?.id ?? release.run_id;
    await this.requireEarlierCopy(releases, copying);
    await writeManifest(target, { ...manifest, copying });
    this.present = await target.store.walk(target.root);
    this.tally.leftOut += damage.length;

    if (manifest.migrated_from) await this.copyUnhashed(source.inheritedHashes);
    await allOf(Object.keys(release.tables).map((table) => this.copyTable(table, releases)));
    // The latest first: an earlier one must never pass for current.
    await this.put(source.release(release.release), await this.recordOf(release));
    await this.each(releases.slice(0, -1), (each) => this.copySealed(source.release(each.release), false));

    for (const folder of [source.ops, source.aside("")]) {
      await this.each([...(await source.store.walk(folder)).keys()], (path) => this.copyUnhashed(path));
    }
    await this.each([...state], async ([name, bytes]) => bytes && target.store.write(target.state(name), bytes));
    await target.store.write(target.spareBronze, await spareBronzeOf(snapshot));
    await target.store.write(target.spareRelease, sealJson(release));
    await this.sync([target.root, target.releases, target.spare]);
    await writeManifest(target, manifest);
    return this.tally;
  }

  /** The target must be empty, or hold nothing that the source did not publish. */
  private async requireEarlierCopy(releases: readonly Release[], copying: string): Promise<void> {
    const { source, target } = this;
    const [manifest, latest] = [await readManifest(target), await latestRelease(target)];
    const isOwn = latest
      ? releases.some(({ release, run_id, published_at }) =>
          [release === latest.release, run_id === latest.run_id, published_at === latest.published_at].every(Boolean),
        )
      : (manifest?.copying ?? copying) === copying;
    if (isOwn && !(await target.committer.isPending(latest?.release ?? 0))) return;
    throw new UsageError(
      `${target.location} holds a lake whose latest release is not one that ${source.location} keeps. Nothing was copied. Choose an empty folder or prefix.`,
    );
  }

  private async copyTable(table: string, releases: readonly Release[]): Promise<void> {
    const { source, target } = this;
    const { snapshot, release } = this.reader;
    const { version: current = 0, given_up } = release.tables[table] ?? {};
    const logDamage = await snapshot.logDamage(table);
    if (logDamage) throw logDamage;
    const live = new Set((await snapshot.state(table))?.files.map(({ name }) => name));
    const kept = [...(await readTableHistory(snapshot, releases, table)).files.values()].map(({ file }) => file);
    const files = new Map([...(given_up?.files ?? []), ...kept].map((file) => [file.name, file]));
    await this.each([...files.values()], (file) => this.copyData(table, file, live.has(file.name)));

    const log = [...(await listLog(source, table))].filter(([, version]) => version <= current);
    await this.each(log, ([name, version]) =>
      this.copySealed(join(source.log(table), name), version >= checkpointFor(current)),
    );
    const pointer = checkpointFor(current) > 0 && (await unlessDamaged(readVerified(source, source.pointer(table))));
    // One that is ahead comes from a commit made since.
    if (pointer && JSON.parse(String(pointer)).version <= current) {
      await target.store.write(target.pointer(table), pointer);
    }
    await this.sync([target.log(table), target.table(table), join(target.table(table), "..")]);
  }

  private async copyData(table: string, file: DataFile, isNeeded: boolean): Promise<void> {
    const path = this.source.dataFile(table, file.name);
    if (this.has(path, file.bytes)) return;
    await fetchFiles(this.source, table, [file]);
    if (this.isIntact(await orDamage(verifyFile(path, file)), isNeeded)) {
      await this.target.store.copyIn(path, this.targetPath(path));
      this.count(file.bytes);
    }
    await this.source.store.evict(path);
  }

  private async copySealed(path: string, isNeeded: boolean): Promise<void> {
    const found = await orDamage(readVerified(this.source, path));
    if (this.isIntact(found, isNeeded)) await this.put(path, found);
  }

  /** For a file that has no hash. It may have grown since an earlier copy. */
  private async copyUnhashed(path: string): Promise<void> {
    const bytes = basename(path).endsWith(".partial") ? undefined : (await this.source.store.stat(path))?.bytes;
    if (bytes === undefined || this.has(path, bytes)) return;
    await this.source.store.fetch([{ path }]);
    await this.target.store.copyIn(path, this.targetPath(path));
    this.count(bytes);
  }

  /** The spare copy stands in for a latest release whose own file is damaged. */
  private async recordOf({ release }: Release): Promise<Buffer> {
    const { source } = this;
    return (
      (await unlessDamaged(readVerified(source, source.release(release)))) ?? readVerified(source, source.spareRelease)
    );
  }

  private async put(path: string, bytes: Buffer): Promise<void> {
    if (this.has(path, bytes.length)) return;
    await this.target.store.write(this.targetPath(path), bytes);
    this.count(bytes.length);
  }

  private isIntact<T>(found: T | DamageError, isNeeded: boolean): found is T {
    if (!(found instanceof DamageError)) return true;
    if (isNeeded) throw found;
    this.tally.leftOut++;
    return false;
  }

  /** A file arrives whole or not at all, so its size is enough to know it by. */
  private has(path: string, bytes: number): boolean {
    const isThere = this.present.get(this.targetPath(path))?.bytes === bytes;
    if (isThere) this.tally.present++;
    return isThere;
  }

  private count(bytes: number): void {
    this.tally.files++;
    this.tally.bytes += bytes;
  }

  private targetPath(path: string): string {
    return join(this.target.root, this.source.nameOf(path));
  }

  private async each<T>(items: readonly T[], work: (item: T) => Promise<unknown>): Promise<void> {
    await allOf(items.map((item) => this.limit(work, item)));
  }

  private async sync(folders: readonly string[]): Promise<void> {
    await this.each(folders, (folder) => this.target.store.sync(folder));
  }
}
