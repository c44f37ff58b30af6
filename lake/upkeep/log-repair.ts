import * as z from "zod";
import { checkpointFor, hasCheckpoint, makeCheckpoint, readCheckpoint } from "../delta/checkpoint.js";
import { readLogEntry, readTableState } from "../delta/read-log.js";
import type { Release } from "../read/releases.js";
import type { Snapshot } from "../read/snapshot.js";
import { DamageError, orDamage, unlessDamaged } from "../store/damage.js";
import { parseJson } from "../store/durable-file.js";
import { readVerified } from "../store/inherited-hashes.js";
import type { Staging } from "../store/staging.js";
import { listLog, pinnedVersions } from "./table-history.js";

export interface LogDamage {
  readonly damage: DamageError;
  readonly version: number;
  /** A checkpoint or its pointer, which the entries are enough to write again. */
  readonly isDerived: boolean;
}

/** Holds every file of a table's log against its hash, and misses those that `releases` need. */
export async function findLogDamage(
  snapshot: Snapshot,
  releases: readonly Release[],
  table: string,
): Promise<LogDamage[]> {
  const { db, layout } = snapshot;
  const pinned = pinnedVersions(releases, table);
  const [first = 0, last = 0] = [pinned[0], pinned.at(-1)];
  const start = checkpointFor(first);
  const leadUp = Array.from({ length: first - start }, (_, at) => start + at);
  const present = [...(await listLog(layout, table)).values()].filter((version) => version >= start && version <= last);
  layout.store.readAhead(present.map((version) => layout.logEntry(table, version)));
  const found: LogDamage[] = [];
  const note = async (reading: Promise<unknown>, version: number, isDerived: boolean): Promise<void> => {
    const damage = await orDamage(reading);
    if (!(damage instanceof DamageError) || damage.path === layout.inheritedHashes) return;
    const canBeWritten = isDerived && (await unlessDamaged(readTableState(db, layout, table, version))) !== undefined;
    found.push({ damage, version, isDerived: canBeWritten });
  };
  for (const version of [...new Set([...leadUp, ...pinned, ...present])].sort((a, b) => a - b)) {
    await note(readLogEntry(layout, table, version), version, false);
    if (hasCheckpoint(version)) await note(readCheckpoint(db, layout, table, version), version, true);
  }
  if (checkpointFor(last) > 0)
    await note(checkPointer(snapshot, table, checkpointFor(last)), checkpointFor(last), true);
  return found;
}

async function checkPointer({ layout }: Snapshot, table: string, version: number): Promise<void> {
  const path = layout.pointer(table);
  const pointer = parseJson(String(await readVerified(layout, path)), z.object({ version: z.int() }));
  // One that is ahead comes from a commit made since.
  if (!pointer || pointer.version < version) throw new DamageError(path);
}

/** Writes a checkpoint again from the entries, and the pointer with it if it is the last. */
export async function rewriteCheckpoint(
  snapshot: Snapshot,
  staging: Staging,
  table: string,
  version: number,
): Promise<void> {
  const { db, layout, release } = snapshot;
  const state = await readTableState(db, layout, table, version);
  const { checkpoint, pointer } = await makeCheckpoint(db, staging, table, state, version);
  await layout.store.write(layout.checkpoint(table, version), checkpoint);
  if (version === checkpointFor(release?.tables[table]?.version ?? 0))
    await layout.store.write(layout.pointer(table), pointer);
}
