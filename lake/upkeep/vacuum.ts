import { lstat, rm } from "node:fs/promises";
import { join } from "node:path";
import { checkpointFor, readLogEntry } from "../delta/read-log.js";
import { oldestLeasedRelease } from "../read/reader-leases.js";
import { allReleases, type Release } from "../read/releases.js";
import { Snapshot } from "../read/snapshot.js";
import { exists, ifPresent, listFolder, syncFolder } from "../store/durable-file.js";

export interface Garbage {
  readonly kind: "release" | "data file" | "log file" | "leftover";
  readonly path: string;
  readonly bytes: number;
}

/** The names that this program gives data files. Anything else in a table's folder is somebody else's. */
const DATA_FILE = /^[A-Za-z0-9]+-[0-9a-f-]{36}\.parquet$/;
const LOG_FILE = /^(\d{20})\.(json|checkpoint\.parquet)$/;

/**
 * What no retained release needs, in a safe order to delete it: releases first, so that an interrupted vacuum never
 * leaves one without its files. A release is retained if it was current at any moment since `cutoff`, or is
 * being read. The latest release holds every Bronze row there has ever been.
 */
export async function findGarbage(
  { db, layout }: Snapshot,
  cutoff: number,
  stateFolders: readonly string[] = [],
): Promise<Garbage[]> {
  const releases = await allReleases(layout);
  const leased = await oldestLeasedRelease(layout.root);
  const firstKept = releases.findIndex(({ release }, at) => {
    const successor = releases[at + 1];
    return !successor || release >= leased || Date.parse(successor.published_at) > cutoff;
  });
  const [oldest, latest] = [releases[firstKept], releases.at(-1)];
  if (!oldest || !latest) return [];

  const paths: [Garbage["kind"], string][] = releases
    .slice(0, firstKept)
    .map(({ release }) => ["release", layout.release(release)]);
  const oldestSnapshot = new Snapshot(db, layout, oldest);
  for (const table of Object.keys(latest.tables)) {
    const needed = await neededFiles(oldestSnapshot, latest, table);
    for (const name of await listFolder(layout.table(table))) {
      if (needed && DATA_FILE.test(name) && !needed.has(name))
        paths.push(["data file", join(layout.table(table), name)]);
    }
    const start = checkpointFor(oldest.tables[table]?.version ?? 0);
    if (!needed || !(await exists(layout.checkpoint(table, start)))) continue;
    for (const name of await listFolder(layout.log(table))) {
      if (Number(LOG_FILE.exec(name)?.[1] ?? Infinity) < start) paths.push(["log file", join(layout.log(table), name)]);
    }
  }
  paths.push(
    ...(await leftovers(layout.state(""), layout.root, stateFolders)).map((path): [Garbage["kind"], string] => [
      "leftover",
      path,
    ]),
  );

  const garbage: Garbage[] = [];
  for (const [kind, path] of paths) {
    const stats = await ifPresent(lstat(path));
    if (stats?.isFile() && (kind !== "leftover" || stats.mtimeMs < Math.min(cutoff, Date.now() - LEFTOVERS_KEPT_MS))) {
      garbage.push({ kind, path, bytes: stats.size });
    }
  }
  return garbage;
}

/** An interrupted backfill resumes from its inbox for this long, however short the retention. */
const LEFTOVERS_KEPT_MS = 7 * 24 * 3_600_000;

/** Every file in any version of the table since the oldest retained one. A log that cannot be read spares them all. */
async function neededFiles(oldest: Snapshot, latest: Release, table: string): Promise<Set<string> | undefined> {
  try {
    const needed = new Set((await oldest.state(table))?.files.map(({ name }) => name));
    const first = (oldest.release?.tables[table]?.version ?? -1) + 1;
    for (let version = first; version <= (latest.tables[table]?.version ?? -1); version++) {
      for (const { add } of await readLogEntry(oldest.layout.logEntry(table, version))) if (add) needed.add(add.path);
    }
    // A log that runs past the latest release was written by something else, whose files are not ours to judge.
    return (await exists(oldest.layout.logEntry(table, (latest.tables[table]?.version ?? -1) + 1)))
      ? undefined
      : needed;
  } catch {
    return undefined;
  }
}

async function leftovers(state: string, root: string, folders: readonly string[]): Promise<string[]> {
  const inside = async (folder: string): Promise<string[]> =>
    (await listFolder(folder)).map((name) => join(folder, name));
  const partial = [...(await inside(state)), ...(await inside(root))].filter((path) =>
    /\.[0-9a-f-]{36}\.partial$/.test(path),
  );
  return [...partial, ...(await Promise.all(folders.map((name) => inside(join(state, name))))).flat()];
}

export async function removeGarbage({ layout }: Snapshot, garbage: readonly Garbage[]): Promise<void> {
  for (const { kind, path } of garbage) if (kind === "release") await rm(path, { force: true });
  await ifPresent(syncFolder(layout.releases));
  for (const { kind, path } of garbage) if (kind !== "release") await rm(path, { force: true });
}
