import { join } from "node:path";
import { LakeError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { readParquet } from "../../common/sql-text.js";
import { checkpointFor, readCheckpoint } from "../delta/checkpoint.js";
import { findDamagedFiles } from "../read/damaged-files.js";
import { oldestLeasedRelease } from "../read/reader-leases.js";
import { placeInTime } from "../read/release-times.js";
import { type Release, readHistory, releaseNumbers, tablesOf, timesOf } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { WriteConflict } from "../store/committer.js";
import { rethrowAsDamage, unlessDamaged } from "../store/damage.js";
import type { Layout } from "../store/layout.js";
import { listLog, readTableHistory } from "./table-history.js";

export interface Garbage {
  /** A stray Bronze file is one whose rows the current release does not have. It is moved aside, not deleted. */
  readonly kind: "release" | "data file" | "log file" | "leftover" | "stray Bronze file";
  readonly path: string;
  readonly bytes: number;
}

type Candidate = Omit<Garbage, "bytes">;

/** The names that this program gives data files. Anything else in a table's folder is somebody else's. */
const DATA_FILE = /^[A-Za-z0-9]+-[0-9a-f-]{36}\.parquet$/;
const PARTIAL_FILE = /\.[0-9a-f-]{36}\.partial$/;

/** An interrupted backfill resumes from its inbox for this long, however short the retention. */
const LEFTOVERS_KEPT_MS = 7 * 24 * 3_600_000;

/**
 * What no retained release needs. A release is retained if it may have been current at any moment since `cutoff`, or
 * is being read. Throws unless the current release is whole, since what is older may be all that can mend it.
 */
export async function findGarbage(
  snapshot: Snapshot,
  cutoff: number,
  stateFolders: readonly string[] = [],
): Promise<Garbage[]> {
  const { layout, release: latest } = snapshot;
  if (!latest) return [];
  const now = Date.now();
  const keepsNothing = cutoff >= now;
  await verifyRelease(snapshot);
  const { releases } = await readHistory(layout, latest);
  const leased = await oldestLeasedRelease(layout.location);
  const spans = placeInTime(timesOf(releases), now);
  // The latest releases may have no time that can be trusted, and then only a retention of nothing is sure to be past.
  const isPast = (latestTime = Infinity): boolean => latestTime <= cutoff || keepsNothing;
  const oldestAt = releases.findLastIndex(({ release }, at) => release <= leased && isPast(spans[at]?.latest));
  const retained = releases.slice(Math.max(oldestAt, 0));
  const expired = (await releaseNumbers(layout)).filter((number) => number < (retained[0]?.release ?? 0));

  const candidates: Candidate[] = [];
  // A damaged release before the first whole one may still be within the period, and nobody knows what it needs.
  if (oldestAt >= 0 || expired.length === 0) {
    candidates.push(...expired.map((number): Candidate => ({ kind: "release", path: layout.release(number) })));
    for (const table of Object.keys(latest.tables))
      candidates.push(...(await unneeded(snapshot, releases, retained, table)));
  }
  candidates.push(...(await leftovers(layout, Object.keys(latest.tables), stateFolders)));

  const garbage: Garbage[] = [];
  const infos = await allOf(candidates.map(({ path }) => layout.store.stat(path)));
  for (const [at, { kind, path }] of candidates.entries()) {
    const info = infos[at];
    if (info && (kind !== "leftover" || info.modifiedAt < Math.min(cutoff, now - LEFTOVERS_KEPT_MS))) {
      garbage.push({ kind, path, bytes: info.bytes });
    }
  }
  return garbage;
}

async function verifyRelease(snapshot: Snapshot): Promise<void> {
  for (const table of tablesOf(snapshot.release)) {
    const damage =
      (await snapshot.logDamage(table)) ??
      [...(await findDamagedFiles(snapshot, table, (await snapshot.state(table))?.files ?? [])).values()][0];
    if (damage) throw new LakeError(`Nothing was deleted, because ${damage.message}`);
  }
}

async function unneeded(
  snapshot: Snapshot,
  releases: readonly Release[],
  retained: readonly Release[],
  table: string,
): Promise<Candidate[]> {
  const { db, layout, release } = snapshot;
  const { version = -1, given_up } = release?.tables[table] ?? {};
  const { files, isComplete } = await readTableHistory(snapshot, retained, table);
  // A log that runs past the latest release was written by something else, whose files are not ours to judge.
  if (!isComplete || (await layout.store.stat(layout.logEntry(table, version + 1)))) return [];
  const unlisted = (await layout.store.list(layout.table(table))).filter(
    (name) => DATA_FILE.test(name) && !files.has(name) && !given_up?.files.some((file) => file.name === name),
  );
  const settled = layout.committer.isExclusive ? unlisted : await withoutUploads(snapshot, releases, table, unlisted);
  const paths = settled.map((name) => layout.dataFile(table, name));
  const strays = table.startsWith("bronze.") ? await withRowsNowhereElse(snapshot, table, paths) : [];
  const data = paths.map(
    (path): Candidate => ({ kind: strays.includes(path) ? "stray Bronze file" : "data file", path }),
  );

  const start = checkpointFor(retained[0]?.tables[table]?.version ?? 0);
  const before = [...(await listLog(layout, table))].filter(([, at]) => at < start);
  if (before.length === 0 || !(await unlessDamaged(readCheckpoint(db, layout, table, start)))) return data;
  return [...data, ...before.map(([name]): Candidate => ({ kind: "log file", path: join(layout.log(table), name) }))];
}

/**
 * Leaves out what another machine may be about to publish. Whoever uploaded a file before the latest release was
 * written began from an earlier one, and can no longer win. Both times are the store's, so no machine's clock counts.
 */
async function withoutUploads(
  snapshot: Snapshot,
  releases: readonly Release[],
  table: string,
  names: string[],
): Promise<string[]> {
  const { layout, release } = snapshot;
  if (names.length === 0 || !release) return [];
  const { files: published } = await readTableHistory(snapshot, releases, table);
  const others = names.filter((name) => !published.has(name));
  const paths =
    others.length > 0 ? [layout.release(release.release), ...others.map((name) => layout.dataFile(table, name))] : [];
  const [releasedAt = 0, ...times] = await allOf(
    paths.map(async (path) => (await layout.store.stat(path))?.modifiedAt),
  );
  return [
    ...names.filter((name) => published.has(name)),
    ...others.filter((_, at) => (times[at] ?? Infinity) < releasedAt),
  ];
}

/** Loads are stored whole and never change, so a file is a copy if the current release has each of its loads. */
async function withRowsNowhereElse(snapshot: Snapshot, table: string, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const loadsOf = (rows: string): string => `select load_id, count(*) from (${rows}) group by load_id`;
  await snapshot.db.run(`create or replace temp table kept_loads as ${loadsOf(await snapshot.select(table))}`);
  await snapshot.layout.store.fetch(paths.map((path) => ({ path })));
  const strays: string[] = [];
  for (const path of paths) {
    const sql = `${loadsOf(`from ${readParquet([path])}`)} except from kept_loads limit 1`;
    const only = await unlessDamaged(snapshot.db.rows(sql).catch(rethrowAsDamage(path, "cannot be read")));
    if (only?.length !== 0) strays.push(path);
  }
  return strays;
}

async function leftovers(
  layout: Layout,
  tables: readonly string[],
  stateFolders: readonly string[],
): Promise<Candidate[]> {
  const inside = async (folders: readonly string[]): Promise<string[]> =>
    (
      await Promise.all(
        folders.map(async (folder) => (await layout.store.list(folder)).map((name) => join(folder, name))),
      )
    ).flat();
  const written = [layout.root, layout.state(""), layout.spare, layout.releases];
  const all = layout.store.isLocal
    ? await inside([...written, ...tables.flatMap((table) => [layout.table(table), layout.log(table)])])
    : [];
  // A remote file is never half written, but Spark's may be left behind. On a disk, each writer empties `_staging`.
  const staged = layout.store.isLocal ? [] : (await layout.store.walk(layout.staging)).keys();
  const replies = await inside(stateFolders.map((name) => layout.state(name)));
  return [...all.filter((path) => PARTIAL_FILE.test(path)), ...replies, ...staged].map((path) => ({
    kind: "leftover",
    path,
  }));
}

/** Releases go first, oldest first, so that an interrupted vacuum never leaves one without its files. */
export async function removeGarbage({ layout, release }: Snapshot, garbage: readonly Garbage[]): Promise<void> {
  if (garbage.length === 0) return;
  const latest = release?.release ?? 0;
  for (const { kind, path } of garbage) if (kind === "release") await layout.store.remove([path]);
  await layout.store.sync(layout.releases);
  await layout.committer.requireNoHolds(latest);
  // A rollback's hold may have come and gone, but not without a release.
  if ((await releaseNumbers(layout)).some((number) => number > latest)) throw new WriteConflict(layout.location);
  for (const { kind, path } of garbage) if (kind === "stray Bronze file") await setAside(layout, path);
  const others = garbage.filter(({ kind }) => kind !== "release" && kind !== "stray Bronze file");
  await layout.store.remove(others.map(({ path }) => path));
}

async function setAside(layout: Layout, path: string): Promise<void> {
  let to = layout.aside(layout.nameOf(path));
  while (await layout.store.stat(to)) to += ".again";
  await layout.store.move(path, to);
}
