import { fileOf } from "../delta/actions.js";
import { readLogEntry } from "../delta/read-log.js";
import type { DataFile } from "../delta/table-state.js";
import type { Release } from "../read/releases.js";
import { Snapshot } from "../read/snapshot.js";
import { DamageError, orDamage, unlessDamaged } from "../store/damage.js";
import { inheritedHashes } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";

const LOG_FILE = /^(\d{20})\.(json|checkpoint\.parquet)$/;

/** The entries and checkpoints that are in a table's log, by name, with their versions. */
export async function listLog(layout: Layout, table: string): Promise<Map<string, number>> {
  const names = (await layout.store.list(layout.log(table))).filter((name) => LOG_FILE.test(name));
  return new Map(names.map((name) => [name, Number.parseInt(name, 10)]));
}

export function pinnedVersions(releases: readonly Release[], table: string): number[] {
  return [...new Set(releases.flatMap(({ tables }) => tables[table]?.version ?? []))];
}

export interface TableHistory {
  /** By name, each with the version that it was first found in. */
  readonly files: ReadonlyMap<string, { file: DataFile; version: number }>;
  /** False if part of the log cannot be read, so that there may be more. */
  readonly isComplete: boolean;
}

/** Every data file that a table has in any version from the oldest of `releases` to the current one. */
export async function readTableHistory(
  current: Snapshot,
  releases: readonly Release[],
  table: string,
): Promise<TableHistory> {
  const { db, layout } = current;
  const files = new Map<string, { file: DataFile; version: number }>();
  const hashes = await unlessDamaged(inheritedHashes(layout));
  const note = (found: readonly DataFile[], version: number): void => {
    for (const file of found.filter(({ name }) => !files.has(name))) {
      const sha256 = file.sha256 ?? hashes?.[layout.nameOf(layout.dataFile(table, file.name))] ?? undefined;
      files.set(file.name, { file: { ...file, sha256 }, version });
    }
  };
  const [first = -1, last = -1] = [releases[0], current.release].map((each) => each?.tables[table]?.version);
  const oldest = await orDamage(new Snapshot(db, layout, releases[0]).state(table));
  let isComplete = !(oldest instanceof DamageError);
  if (oldest && !(oldest instanceof DamageError)) note(oldest.files, first);

  // The entries that are there count too, since a damaged release pins versions as well.
  const versions = new Set([...pinnedVersions(releases, table), ...(await listLog(layout, table)).values()]);
  const later = [...versions].filter((at) => at > first && at <= last).sort((a, b) => a - b);
  layout.store.readAhead(later.map((version) => layout.logEntry(table, version)));
  for (const version of later) {
    const actions = await unlessDamaged(readLogEntry(layout, table, version));
    if (!actions) isComplete = false;
    note(actions?.flatMap(({ add }) => (add ? fileOf(add) : [])) ?? [], version);
  }
  note((await unlessDamaged(current.state(table)))?.files ?? [], last);
  return { files, isComplete };
}
